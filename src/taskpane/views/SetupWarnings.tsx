import { versionWarnings } from "../state/setup";
import { usePane } from "./context";
import { Hint, Message } from "./parts";

/** What is amiss with the set-up that the workbook stores. It shows with or without a plan. */
export function SetupWarnings() {
  const { setup, unstored } = usePane().state;
  return (
    <>
      {versionWarnings(setup).map((text) => (
        <Message key={text} intent="warning" text={text} />
      ))}
      {setup.newer ? (
        <Hint>The stored analysis is left as it is, so changes made here last only until the workbook closes.</Hint>
      ) : (
        unstored && <Hint>The workbook cannot be written to, so changes made here last only until it closes.</Hint>
      )}
    </>
  );
}
