import { type AppSettings, type ChainSettings, SETTINGS_VARIABLE } from "../app-settings.js";

export const settings = JSON.parse(process.env[SETTINGS_VARIABLE] ?? "") as AppSettings;

export const rootChain = settings.chains[0] as ChainSettings;

export const ethChains = settings.chains.filter(({ sources }) => sources.some(({ eth }) => eth));

const chains = new Map(settings.chains.map((chain) => [chain.id, chain]));

export const chainOf = (id: number): ChainSettings => chains.get(id) as ChainSettings;
