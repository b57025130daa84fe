import { fail, ok, type Result, setting } from "@perpkit/core/adapter";

const REFERENCE = /\$\{([A-Za-z_]\w*)\}/g;
const OTHER_SHELLS = /^(\$(env:)?[A-Z_][A-Z\d_]*|%[A-Z_][A-Z\d_]*%)$/;

/** Replaces each `${NAME}` with that environment variable. What a variable holds is taken as it is. */
export function expand(text: string, field: string): Result<string> {
  if (text.replace(REFERENCE, "").includes("${") || OTHER_SHELLS.test(text.trim())) {
    return fail("config", `${field} refers to a variable in a form that is not understood. Write \${NAME}.`);
  }
  for (const [, name = ""] of text.matchAll(REFERENCE)) {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (value?.trim()) continue;
    const state =
      value === undefined ? `not set.${setting.didYouMean(name, Object.keys(process.env))}` : "empty.";
    return fail(
      "config",
      `${field} needs the environment variable ${setting.shownName(name)}, which is ${state}`,
    );
  }
  return ok(text.replace(REFERENCE, (_, name: string) => process.env[name]?.trim() ?? ""));
}
