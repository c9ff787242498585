"""The course as files: the learner's work folder, their progress, and building the worksheets."""
