/**
 * A counter-based generator. A trial has one well-mixed word; a kernel scrambles it with a stream's key and
 * multiplier, which come from the seed and the stream's name. So a draw depends on those three alone.
 */
export interface Stream {
  key: number;
  multiplier: number;
}

const { imul } = Math;

/** MurmurHash3's finalizer: one-to-one, and every bit moves every other. */
export function mix(word: number): number {
  word = imul(word ^ (word >>> 16), 0x85ebca6b);
  word = imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

export const trialWord = (trial: number): number => mix(mix(trial + 1) + 0x9e3779b9);

/** The purpose keeps an activity, a group and a risk of one name apart. */
export function streams(seed: number, purpose: string): (name: string) => Stream {
  const root = absorb({ key: 1, multiplier: 2 }, `${seed} ${purpose}`);
  return (name) => {
    const stream = absorb(root, name);
    stream.multiplier |= 1;
    return stream;
  };
}

function absorb({ key, multiplier }: Stream, text: string): Stream {
  for (let i = 0; i <= text.length; i++) {
    key = mix(key + multiplier + (i < text.length ? text.charCodeAt(i) : -1));
    multiplier = mix(multiplier ^ key) + 0x9e3779b9;
  }
  return { key, multiplier };
}
