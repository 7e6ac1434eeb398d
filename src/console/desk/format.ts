const two = (value: number): string => String(value).padStart(2, '0');

/** Rounded up, as a countdown is: it reads 0:00 only at the end. */
export function duration(seconds: number): string {
  const all = Math.max(0, Math.ceil(seconds - 1e-6));
  const [hours, minutes] = [Math.floor(all / 3600), Math.floor(all / 60) % 60];
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(all % 60)}`;
}

/** The time of day, with the date unless it is today's. */
export function when(at: string): string {
  const date = new Date(at);
  const time = date.toLocaleTimeString('en-GB');
  if (date.toDateString() === new Date().toDateString()) return time;
  return `${date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short' })} ${time}`;
}

export function timeOfDay(at: number | string): string {
  const date = new Date(at);
  return `${two(date.getHours())}:${two(date.getMinutes())}`;
}

export const classes = (...names: (string | false | undefined | null)[]): string =>
  names.filter(Boolean).join(' ');
