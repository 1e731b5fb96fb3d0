import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Paying } from "../../client/eth/price";
import { SHORTEST_REGISTRATION, showCoins, showDuration, YEAR } from "../../client/eth/units";
import type { Quote } from "../../server/console-api";
import { getJson } from "../data/http";
import { useLoad } from "../data/use-load";
import { Loaded } from "./section";

const DURATIONS = [SHORTEST_REGISTRATION, YEAR, 2 * YEAR, 3 * YEAR, 5 * YEAR, 10 * YEAR];

interface Pricing {
  /** The part of a form that chooses a duration and shows its price. */
  fields: VNode;
  /** Undefined until the price shows. No more than that is ever paid. */
  paying?: Paying;
}

/** The price of registering or renewing `name`: for `fixed` seconds, or else for as long as is chosen. */
export function usePrice(name: string | null, fixed?: number): Pricing {
  const [chosen, choose] = useState(YEAR);
  const duration = fixed ?? chosen;
  const quote = useLoad(JSON.stringify([name, duration]), async () =>
    name === null ? undefined : getJson<Quote>("/api/price", { name, duration: String(duration) }),
  );

  return {
    paying: quote.data && { duration, maxPrice: BigInt(quote.data.total) },
    fields: (
      <>
        {fixed === undefined && (
          <label class="field">
            Duration
            <select value={chosen} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
              {DURATIONS.map((seconds) => (
                <option key={seconds} value={seconds}>
                  {showDuration(seconds)}
                </option>
              ))}
            </select>
          </label>
        )}
        <Loaded from={quote}>{(price) => price && <Price {...price} duration={duration} />}</Loaded>
      </>
    ),
  };
}

/** In coins, to six digits. A premium would have twenty. */
function roundedUp(wei: string): string {
  const step = 10n ** BigInt(Math.max(wei.length - 6, 0));
  return showCoins(((BigInt(wei) + step - 1n) / step) * step);
}

function Price({ total, premium, duration }: Quote & { duration: number }): VNode {
  const term = showDuration(duration);
  if (total === "0") return <p>It costs nothing but gas for {term}.</p>;
  return (
    <p>
      It costs <strong>{roundedUp(total)}</strong> of the chain's coin for {term}, and gas.
      {premium !== "0" && ` Of that, ${roundedUp(premium)} is a premium that halves each day.`}
    </p>
  );
}
