import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { looksLikeAddress } from "../../names/address";
import { useServer } from "../data/server";
import { type Suggestion, suggest } from "../data/suggestions";
import { useLoad } from "../data/use-load";
import { useSettled } from "../data/use-settled";
import { Avatar } from "./avatar";

/** Suggests names as they are typed. Enter goes to the chosen one, or else to the full results. */
export function SearchBox(): VNode {
  const { manifest } = useServer();
  const { path, query, route } = useLocation();
  const [text, setText] = useState(query.q ?? "");
  const [isOpen, setOpen] = useState(false);
  const [chosenUrl, choose] = useState<string>();
  const shownFor = useRef([path, query.q].join());
  useEffect(() => {
    const page = [path, query.q].join();
    if (shownFor.current !== page) setText(query.q ?? "");
    shownFor.current = page;
  }, [path, query.q]);

  const asked = useSettled(isOpen ? text.trim() : "");
  const { data } = useLoad(asked, () => suggest(asked, manifest));
  // The last suggestions stay until the next have come, or the list would flicker at each key.
  const last = useRef<Suggestion[]>([]);
  if (data) last.current = data;
  const suggestions = isOpen && text.trim() ? last.current : [];
  const chosen = suggestions.findIndex(({ url }) => url === chosenUrl);

  const close = (): void => {
    setOpen(false);
    choose(undefined);
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const words = text.trim();
    const results = looksLikeAddress(words) ? `/account/${words}` : `/search?q=${encodeURIComponent(words)}`;
    if (words) route(suggestions[chosen]?.url ?? results);
    close();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && suggestions.length > 0) close();
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      setOpen(true);
      const next = event.key === "ArrowDown" ? chosen + 1 : (chosen < 0 ? suggestions.length : chosen) - 1;
      choose(suggestions[next]?.url);
    } else return;
    event.preventDefault();
  };

  return (
    <search>
      <form onSubmit={submit}>
        <input
          type="search"
          role="combobox"
          value={text}
          aria-label="Search"
          aria-autocomplete="list"
          aria-controls="suggestions"
          aria-expanded={suggestions.length > 0}
          aria-activedescendant={chosen < 0 ? undefined : `suggestion-${chosen}`}
          placeholder="Name or address"
          autocapitalize="none"
          autocomplete="off"
          spellcheck={false}
          onInput={({ currentTarget }) => {
            setText(currentTarget.value);
            setOpen(true);
            choose(undefined);
          }}
          onKeyDown={onKeyDown}
          onBlur={close}
        />
        <button type="submit" class="primary">
          Search
        </button>
      </form>
      <div id="suggestions" role="listbox" aria-label="Suggestions" hidden={suggestions.length === 0}>
        {suggestions.map(({ title, url, state, avatar }, index) => (
          <a
            key={url}
            id={`suggestion-${index}`}
            href={url}
            role="option"
            tabIndex={-1}
            aria-selected={index === chosen}
            // The input keeps the focus, or the list would close before the click.
            onMouseDown={(event) => event.preventDefault()}
            onClick={close}
          >
            <Avatar of={title} url={avatar} />
            <bdi>{title}</bdi> <span class={state === "Free" ? "badge good" : "badge"}>{state}</span>
          </a>
        ))}
      </div>
    </search>
  );
}
