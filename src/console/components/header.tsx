import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import icon from "../icon.svg";
import { WalletMenu } from "../wallet/menu";

export function Header(): VNode {
  const { path, query, route } = useLocation();
  const link = (href: string, text: string): VNode => (
    <a href={href} aria-current={path === href ? "page" : undefined}>
      {text}
    </a>
  );

  const search = (event: SubmitEvent): void => {
    event.preventDefault();
    const text = String(new FormData(event.target as HTMLFormElement).get("q")).trim();
    if (text)
      route(/^0x[0-9a-f]{40}$/i.test(text) ? `/account/${text}` : `/search?q=${encodeURIComponent(text)}`);
  };

  return (
    <header>
      <a class="brand" href="/">
        <img src={icon} alt="" width="26" height="26" />
        Namestead
      </a>
      <nav aria-label="Main">
        {link("/", "Overview")}
        {link("/mints", "Mints")}
        {link("/graphql", "GraphQL")}
      </nav>
      <WalletMenu />
      <search>
        <form onSubmit={search}>
          <input
            key={query.q}
            name="q"
            type="search"
            defaultValue={query.q}
            aria-label="Search"
            placeholder="Find a name or an address"
            autocapitalize="none"
            autocomplete="off"
            spellcheck={false}
          />
          <button type="submit" class="primary">
            Search
          </button>
        </form>
      </search>
    </header>
  );
}
