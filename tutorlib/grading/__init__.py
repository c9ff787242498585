"""`tutorlib grade`: from a pile of submissions to a gradebook and feedback.

`files` and `names` find what each student handed in, `plan` rebuilds a worksheet's checks, and `roll` decides
the rows. `job` marks one worksheet under `watch`, in a `sandbox` where `session` drives nbval and `recorder` sits
in the kernel. `batch` has `workers` do that for a class, keeps a `store`, and writes the `gradebook` and `pages`.
"""
