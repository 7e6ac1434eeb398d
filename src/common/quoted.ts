/** Part of what a user wrote, for a message. */
export const quoted = (text: string): string =>
  `"${text.length > 70 ? `${text.slice(0, 70)}…` : text}"`;
