import { customComponents, customField, customName } from "../components/index.ts";
import { TIMERS } from "../components/state.ts";
import { isParameter } from "../ecs/component.ts";
import { overLimit, PLUGIN_ADVICE, type Place, SceneError, unknownName } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import { namesOf } from "../ecs/parameters.ts";
import type { Species } from "../settings/settings.ts";
import type { Transition } from "../settings/states.ts";
import { CONDITIONS, conditionNamed } from "../systems/conditions/index.ts";
import type { Registry } from "../world/world.ts";
import { checkSpeeds, checkState } from "./check-entities.ts";
import { schemaOf, validate } from "./validation.ts";

export function checkStates(registry: Registry, species: Omit<Species, "name">, place: Place): void {
  const states = Object.entries(species.states ?? {});
  if (states.length > LIMITS.states) throw overLimit("states", LIMITS.states, [...place, "states"]);
  for (const [name, state] of states) {
    const here = [...place, "states", name];
    // JavaScript lists such keys first, whatever their place in the file.
    if (/^\d+$/.test(name)) throw new SceneError("a state's name cannot be just a number", here);
    checkSpeeds(state.minSpeed ?? species.minSpeed, state.maxSpeed ?? species.maxSpeed, here);
    if (state.until.filter((transition) => transition.for).length > TIMERS.length)
      throw overLimit('conditions with a "for" in one state', TIMERS.length, [...here, "until"]);
    for (const [index, transition] of state.until.entries()) {
      checkCondition(registry, transition, [...here, "until", index]);
      checkState(species, transition.then, [...here, "until", index, "then"]);
    }
  }
}

function checkCondition(registry: Registry, transition: Transition, place: Place): void {
  const { when, below, above, is } = transition;
  const isCompared = below !== undefined || above !== undefined || is !== undefined;
  for (const key of ["within", "zone"] as const) {
    const takers = namesOf(CONDITIONS.filter(({ takes }) => takes === key));
    if (transition[key] !== undefined && !takers.includes(when))
      throw new SceneError(`is only for ${takers.join(" and ")}`, [...place, key]);
  }
  if (conditionNamed(when)?.takes === "zone" && !transition.zone)
    throw new SceneError("is missing", [...place, "zone"]);
  if (conditionNamed(when)) {
    if (isCompared)
      throw new SceneError(`below, above and is are for a component's field, not for ${when}`, place);
    return;
  }
  const field = customField(registry, when);
  if (!field || !isParameter(field)) {
    const fields = customComponents(registry).flatMap((each) => each.fields.map(customName));
    const advice = when.includes(".") ? ` ${PLUGIN_ADVICE}` : "";
    const known = [...namesOf(CONDITIONS), ...fields];
    throw new SceneError(unknownName("condition", when, known) + advice, [...place, "when"]);
  }
  if (!isCompared) throw new SceneError(`a test of ${when} needs below, above or is`, place);
  if (is !== undefined) validate(schemaOf(field.name, field.spec), is, [...place, "is"]);
}
