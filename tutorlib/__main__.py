"""`python -m tutorlib` is the `tutorlib` command."""

from tutorlib.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
