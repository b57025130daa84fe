import { fail, ok, type Result, setting } from "@perpkit/core/adapter";

const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;
const OTHER_SHELLS = /^(\$(env:)?[A-Z_][A-Z\d_]*|%[A-Z_][A-Z\d_]*%)$/;
/** Fields that hold a secret, under their own names and under those that people try. */
const SECRET_FIELD = /key|secret|pass|token|auth|login|proxy/i;

/** Replaces each `${NAME}` with that environment variable. What a variable holds is taken as it is. */
export function expand(text: string, field: string): Result<string> {
  if (text.replace(REFERENCE, "").includes("${") || OTHER_SHELLS.test(text.trim())) {
    return fail("config", `${field} refers to a variable in a form that is not understood. Write \${NAME}.`);
  }
  for (const [, name = ""] of text.matchAll(REFERENCE)) {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (value?.trim()) continue;
    if (mayBeSecret(name, text, field)) {
      const state = value === undefined ? "not set" : "empty";
      return fail(
        "config",
        `${field} needs an environment variable that is ${state}. Its name is not shown, as it may be part of a secret. If the secret itself contains "\${", put all of it in a variable.`,
      );
    }
    const state =
      value === undefined
        ? `not set.${setting.didYouMean(
            name,
            Object.keys(process.env).filter((other) => mayStandFor(name, other)),
          )}`
        : "empty.";
    return fail(
      "config",
      `${field} needs the environment variable ${setting.shownName(name)}, which is ${state}`,
    );
  }
  return ok(text.replace(REFERENCE, (_, name: string) => process.env[name]?.trim() ?? ""));
}

/** A near name may hold another part of the key, as A_SECRET does beside A_KEY, or another account's, as KEY_2 does. */
function mayStandFor(name: string, other: string): boolean {
  const marks = [/secret/i, /pass/i, /\d+/];
  return marks.every((mark) => mark.exec(name)?.[0].toLowerCase() === mark.exec(other)?.[0].toLowerCase());
}

/** A secret can contain `${word}` by chance. A reference that is meant is in capitals, and stands for all of it. */
function mayBeSecret(name: string, text: string, field: string): boolean {
  if (!SECRET_FIELD.test(field) && !text.includes("@")) return false;
  const [, user, password, address] = /^\w+:\/\/(?:([^:]*)(?::(.*))?@)?([^@]*)$/s.exec(text.trim()) ?? [];
  const reference = `\${${name}}`;
  const isWhole = [text.trim(), user, password].includes(reference) || address?.includes(reference);
  return !isWhole || name !== name.toUpperCase();
}
