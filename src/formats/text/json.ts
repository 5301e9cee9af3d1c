import type { Writer } from '../writer.js';

function certificate(subject: object): string {
  return `${JSON.stringify(subject, null, 2)}\n`;
}

export const writer: Writer = { finding: certificate, proof: certificate, bound: certificate, isData: true };
