"""Draw the pictures of the manual and the README; `make pictures` runs this."""

from pathlib import Path

from sage_alcove import Alcoves, AlcoveWalks, MacdonaldPolynomials

W = MacdonaldPolynomials("A2").walks()
pictures = {
    "example-2-1": AlcoveWalks("A1", [1, 0] * 4)("cfcccffc").plot(),
    "example-5-1": MacdonaldPolynomials("A1").walks().PP(3, 3).plot(),
    "example-5-3": W.E((1, -2)).plot(),
    "b2-product": MacdonaldPolynomials("B2").walks().PP((0, 2), (1, 0)).restrict((0, 2)).plot(6),
    "g2-walk": AlcoveWalks("G2", Alcoves("G2").x((0, 1)), coloured=True)("cccbccgccc").plot(),
}
for name, picture in pictures.items():
    picture.save(str(Path(__file__).with_name(f"{name}.png")), dpi=110)
