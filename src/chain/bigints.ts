/** `Math.max`, which does not take bigints. */
export function max(first: bigint, ...others: bigint[]): bigint {
  let largest = first;
  for (const value of others) if (value > largest) largest = value;
  return largest;
}

export const min = (a: bigint, b: bigint): bigint => -max(-a, -b);
