import { useEffect, useRef, useState } from "react";

/**
 * The latest answer to a question that is put again whenever `keys` change, and whether it is to these keys. One is
 * asked at a time, so a drag or a run of typing does not queue up searches. A failure goes to the `Boundary`.
 */
export function useAnswer<T>(question: () => Promise<T> | undefined, keys: unknown[]): [T | undefined, boolean] {
  const [known, setKnown] = useState<{ answer?: T; keys?: unknown[] }>({});
  const turn = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    turn.current = turn.current
      .then(async () => {
        if (isWanted) setKnown({ answer: await question(), keys });
      })
      .catch((error) =>
        setKnown(() => {
          throw error;
        }),
      );
    return () => void (isWanted = false);
  }, keys);
  return [known.answer, !!known.keys?.every((key, index) => key === keys[index])];
}
