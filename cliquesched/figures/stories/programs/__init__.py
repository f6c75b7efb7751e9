"""The integer programs, and augmentation."""
