/** At most `maxLength` characters, the last of them `…` if the text was cut. No surrogate pair is split. */
export function shortened(text: string, maxLength: number): string {
  return text.length <= maxLength ? text : `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
