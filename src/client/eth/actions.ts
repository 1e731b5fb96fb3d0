// The client's methods for names that expire or are wrapped.
export { burnFuses } from "./fuses";
export { getPrice } from "./price";
export { renew } from "./renew";
export { getStatus } from "./status";
export { unwrap, wrap } from "./wrapping";
