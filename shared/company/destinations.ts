import { cached } from "../collections/cached.js";
import type { Language } from "../formats/language.js";
import type { Door } from "../formats/summary.js";
import { PHRASES } from "../formats/words/phrases.js";
import { MESSAGES } from "../rules/cross-account-path/messages.js";

/** Adds to some advice where the identities that it is about get to, which their own account's report cannot know. */
export function createDestinations(doors: Door[], language: Language): (advice: string, names: string[]) => string {
  const byEntrant = new Map<string, Door[]>();
  for (const door of doors) for (const name of door.entrants) cached(byEntrant, name, (): Door[] => []).push(door);
  return (advice, names) => {
    const told = names.flatMap((name) => {
      const entered = byEntrant.get(name) ?? [];
      const gravest = entered.filter(({ leadsTo }) => leadsTo === "administrator");
      const subjects = (gravest.length > 0 ? gravest : entered).map(({ subject }) => subject);
      return entered.length > 0 ? MESSAGES[language].destinations(name, subjects, gravest.length > 0) : [];
    });
    return told.length > 0 ? PHRASES[language].sentences([advice, ...told]) : advice;
  };
}
