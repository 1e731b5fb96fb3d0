/** A flag that both `namestead` and the Hardhat task take. Its key, such as `maxFee`, is `--max-fee`. */
export interface Flag {
  /** What its value is called in the help. A flag without a value is a switch. */
  value?: string;
  description: string;
}

export type Flags = Readonly<Record<string, Flag>>;

/** What the user gave for these flags. */
export type FlagValues<F extends Flags> = {
  [Key in keyof F]?: F[Key] extends { value: string } ? string : boolean;
};
