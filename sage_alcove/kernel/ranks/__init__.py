r"""
The symmetric polynomials of the classical types, in all ranks at once.

Let `e_r` be the elementary symmetric polynomial in the `2n` variables `x_i^{\pm 1}`. For `GL_n` it
is that in the `x_i`, and `e_{-r}` is that in their inverses. A basis is known by its *Pieri rule*,
which expands `e_r` times one element. ``macdonald.py`` has the rule of the `P`, and ``plain.py``
those of the orbit sums and the characters. The rank enters them only through `n` and `t^n`, which
are two more variables. ``columns.py`` gets all products and changes of basis from such rules.
"""
