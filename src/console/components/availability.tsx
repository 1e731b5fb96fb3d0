import type { VNode } from "preact";
import { registrarOf } from "../../chain/manifest";
import { isRented } from "../../client/eth/tenure";
import { isHashedLabel, splitName } from "../../names/hash";
import { useServer } from "../data/server";
import { RegisterForm } from "./register-form";
import { Section } from "./section";
import { NameLink, registrarUrl } from "./values";

/** What can be done about a name that has no owner. */
export function Availability({ name }: { name: string }): VNode {
  const { manifest } = useServer();
  const { label, parent } = splitName(name);
  if ((registrarOf(manifest, parent) || isRented(manifest, name)) && !isHashedLabel(label))
    return (
      <Section
        title={`${name} is free`}
        action={manifest.managed?.includes(parent) && <a href={registrarUrl(parent)}>Who may register</a>}
      >
        <RegisterForm name={name} />
      </Section>
    );
  return (
    <p class="card">
      <bdi>{name}</bdi> is not registered. Only the owner of <NameLink name={parent || null} /> can create it.
    </p>
  );
}
