from ..sage_types import Input


def symbolic_power(a: Input, b: Input) -> Input: ...
