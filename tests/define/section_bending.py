from rcnb.define import Definition, lookup, maximum, minimum

m = Definition("section-bending", title="Bending strength by strain compatibility", source="A rectangular stress block")

b = m.input("b", "mm", "width", limits=(10, 10_000))
d = m.input("d", "mm", "depth of the tension steel", limits=(50, 10_000))
d_c = m.input("d_c", "mm", "depth of the compression steel", limits=(10, 1000), default=50)
A_s = m.input("A_s", "mm2", "tension steel", limits=(10, 200_000))
A_c = m.input("A_c", "mm2", "compression steel", limits=(0, 200_000), default=0)
fc = m.input("fc", "N/mm2", "concrete strength", limits=(10, 100), grade="concrete")
f_y = m.input("f_y", "N/mm2", "yield strength", limits=(200, 700), default=345, grade="steel")
E_s = m.input("E_s", "N/mm2", "modulus of the steel", limits=(150_000, 250_000), default=200_000)

beta = m.step("beta", lookup(fc, {28: 0.85, 56: 0.65}, beyond="hold"), "", "depth of the block over x")
x = m.unknown("x", "mm", "depth of the neutral axis", between=(0, d))
sigma_s = m.step("sigma_s", minimum(E_s * 0.003 * (d - x) / x, f_y), "N/mm2", "stress in the tension steel")
sigma_c = m.step("sigma_c", maximum(minimum(E_s * 0.003 * (x - d_c) / x, f_y), -f_y), "N/mm2", "stress in the other")
C = m.step("C", 0.85 * fc * b * beta * x, "kN", "force in the concrete")
m.balance(C + A_c * sigma_c - A_s * sigma_s, "kN", "the forces on the section", finds=x)
M_u = m.step("M_u", C * (d - beta * x / 2) + A_c * sigma_c * (d - d_c), "kN*m", "bending strength")
m.answer(M_u)

m.warn(sigma_s < f_y, "The tension steel reaches only {sigma_s}, so the section is brittle.")
m.limit("No axial force. The concrete that the compression steel takes up is not deducted.")

# By hand: T = 1020 x 400 = 408 kN; the block is 408,000/(0.85 x 20 x 300) = 80 mm deep; 408 x (500 - 40) = 187.68 kN*m
m.example(
    "Round numbers",
    inputs={"b": 300, "d": 500, "A_s": 1020, "fc": 20, "f_y": 400},
    expect={"M_u": "187.68"},
    origin="illustrative",
)
