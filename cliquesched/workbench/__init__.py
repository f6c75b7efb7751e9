"""What the workbench computes: arrangements, edits of the instance, advice and what-if answers."""
