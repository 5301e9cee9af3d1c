/** The golden angle keeps neighbouring jobs far apart in hue, however many there are. */
export function hueOf(job: number): Record<string, string> {
  return { '--hue': String(Math.round(250 + 137.5 * job) % 360) };
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(3)}%`;
}

export function withRoots(text: string): string {
  return text.replace(/\*?sqrt\((\d+)\)/g, '√$1');
}
