import { expect, test } from "vitest";
import { between, rational } from "../../src/formula/rational.js";
import { check, prove } from "../../src/index.js";

// Denominators of nearly the greatest length, without a common factor.
const [small, larger] = [`1/${3n ** 4180n}`, `1/${7n ** 2355n}`];

test.each([
  ["1e-999 < p |- p", "gd", "1/1" + "0".repeat(999)],
  [`${small} < p, p < ${larger} |- p`, "gd", small],
  [`${small} < inv p, inv p < ${larger}, p < q |- inv q | false`, "gd", "0"],
  [`forall x. ${small} < p(x) & p(x) < ${larger} |- p(a)`, "gd", small],
  [`${small} < box p, box p < ${larger} |- box p`, "gkc", small],
  [`inv ${small} -> p |- inv ${larger} -> p`, "gd", "1"],
])("values that are longer than a numeral may be are evaluated and checked (%#)", async (text, logic, degree) => {
  const result = await prove(text, { logic, degree: true, certificate: true, threads: 1 });
  expect(result).toMatchObject({ status: degree === "1" ? "Theorem" : "CounterSatisfiable", degree });
  expect(await check(text, result.certificate as string, { logic })).toMatchObject({ accepted: true });
});

test("a value too long to read back is a limit, and is named", () => {
  const [low, high] = [rational(1n, 3n ** 11000n), rational(1n, 7n ** 6000n)];
  expect(() => between(low, high, 1, 2)).toThrow("would have more than 10000 digits");
});

test("a short decimal whose fraction is too long is refused for that reason", async () => {
  expect((await prove("1e-1999 -> p")).error?.message).toContain(
    "as a fraction, `1e-1999` has more than 2000 characters",
  );
});
