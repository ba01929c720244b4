export const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

/** `₁₂` for 12. */
export function subscript(index: number): string {
  return String(index).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)]);
}
