"""This package holds the mathematics that the app explains.

- `problem_classes` lists the problem classes and open questions, with what is known about each.
- `complexity` finds the classes that contain a given instance.
- `explanations` stores the longer texts, as Markdown files.
- `arguments` fills the short proofs among those texts with the numbers of one instance.
"""
