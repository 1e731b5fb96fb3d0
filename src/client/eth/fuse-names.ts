import { UsageError } from "../../errors";

/** The rights that a wrapped name can give up until its expiry, each with its bit. */
export const FUSES = {
  "cannot-unwrap": 0x1,
  "cannot-burn-fuses": 0x2,
  "cannot-transfer": 0x4,
  "cannot-set-resolver": 0x8,
  "cannot-set-ttl": 0x10,
  "cannot-create-subdomain": 0x20,
  "cannot-approve": 0x40,
  "parent-cannot-control": 0x10000,
  "is-dot-eth": 0x20000,
  "can-extend-expiry": 0x40000,
} as const;

export type Fuse = keyof typeof FUSES;

/** A name's holder burns these. The others are its parent's. */
export const HOLDER_FUSES = 0xffff;

/** The wrapper alone burns is-dot-eth. */
export const BURNABLE = Object.keys(FUSES).filter((fuse) => fuse !== "is-dot-eth");

/** A fuse without a name, to which an application may give a meaning, is written as its bit in hex. */
export function fusesIn(bits: number): string[] {
  const burned = Array.from({ length: 32 }, (_, place) => 2 ** place).filter((bit) => bits & bit);
  return burned.map(
    (bit) => Object.entries(FUSES).find(([, own]) => own === bit)?.[0] ?? `0x${bit.toString(16)}`,
  );
}

/** The bits of fuses that are to be burned. ENS's spelling, as in CANNOT_UNWRAP, is understood too. */
export function parseFuses(fuses: readonly string[]): number {
  return fuses.reduce((bits, input) => {
    const fuse = input.toLowerCase().replaceAll("_", "-");
    if (BURNABLE.includes(fuse)) return bits | FUSES[fuse as Fuse];
    throw new UsageError(
      `${JSON.stringify(input)} is no fuse that can be burned. Those are ${BURNABLE.join(", ")}.`,
    );
  }, 0);
}
