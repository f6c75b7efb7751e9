def final_shapes(board, last=None):
    shapes = {}
    for frame in board.frames[: None if last is None else last + 1]:
        shapes |= frame["changes"]
    return {key: shape for key, shape in shapes.items() if shape}
