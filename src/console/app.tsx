import type { VNode } from "preact";
import { LocationProvider, lazy, Route, Router } from "preact-iso";
import { Header } from "./components/header";
import { Empty, Page } from "./components/section";
import { ServerProvider } from "./data/server";
import { Overview } from "./pages/overview";
import { TransactionsProvider } from "./wallet/transactions";
import { WalletProvider } from "./wallet/wallet";

const Search = lazy(() => import("./pages/search").then((page) => page.Search));
const Name = lazy(() => import("./pages/name/page").then((page) => page.Name));
const Account = lazy(() => import("./pages/account/page").then((page) => page.Account));
const MyNames = lazy(() => import("./pages/my-names").then((page) => page.MyNames));
const Registrar = lazy(() => import("./pages/registrar/page").then((page) => page.Registrar));
const Mints = lazy(() => import("./pages/mints").then((page) => page.Mints));

const NotFound = (): VNode => (
  <Page title="Not found">
    <Empty>There is no such page.</Empty>
  </Page>
);

/** A screen reader announces the new page, and Tab goes on from its top. */
const focusPage = (): void => document.querySelector("main")?.focus({ preventScroll: true });

export function App(): VNode {
  return (
    <LocationProvider scope={/^\/(?!graphql)/}>
      <ServerProvider>
        <WalletProvider>
          <TransactionsProvider>
            <Header />
            <main tabIndex={-1}>
              <Router onRouteChange={focusPage}>
                <Route path="/" component={Overview} />
                <Route path="/search" component={Search} />
                <Route path="/names" component={MyNames} />
                <Route path="/name/:name" component={Name} />
                <Route path="/account/:address" component={Account} />
                <Route path="/registrar/:name?" component={Registrar} />
                <Route path="/mints" component={Mints} />
                <Route default component={NotFound} />
              </Router>
            </main>
          </TransactionsProvider>
        </WalletProvider>
      </ServerProvider>
    </LocationProvider>
  );
}
