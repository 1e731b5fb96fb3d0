import { UsageError } from "../errors";

/** An origin in the form that a Content-Security-Policy takes, which has none for an IPv6 address. */
const SOURCE = /^https?:\/\/(\*\.)?[a-z\d-]+(\.[a-z\d-]+)*(:\d+)?$/;

/** The entries of `--avatar-origins`, which are written as those of `ORIGINS`. */
export function parseAvatarOrigins(setting: string): string[] {
  return setting
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((entry) => {
      const origin = entry.toLowerCase().replace(/\/$/, "");
      if (origin === "*" || (SOURCE.test(origin) && URL.canParse(origin.replace("*.", "")))) return origin;
      throw new UsageError(
        `--avatar-origins holds ${JSON.stringify(entry)}, which is not an origin such as https://photos.example.com.`,
      );
    });
}
