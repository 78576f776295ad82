import { FluentProvider, Spinner } from "@fluentui/react-components";
import type { Session } from "../state/session";
import { useOfficeTheme } from "../theme";
import { Boundary } from "./Boundary";
import { SessionContext, usePane } from "./context";
import { Controls } from "./Controls";
import { ProjectChoice } from "./Import";
import { SetupWarnings } from "./SetupWarnings";
import { Status } from "./Status";
import { Summary } from "./Summary";
import { Tabs } from "./Tabs";
import { Introduction, Welcome } from "./Welcome";

export function App({ session }: { session: Session }) {
  const { theme, dark } = useOfficeTheme();
  return (
    <FluentProvider theme={theme} className={dark ? "pane dark" : "pane"}>
      <SessionContext.Provider value={session}>
        <main className="stack">
          <Boundary>
            <Screen />
          </Boundary>
        </main>
      </SessionContext.Provider>
    </FluentProvider>
  );
}

function Screen() {
  const { started, setup, importing } = usePane().state;
  const hasPlan = !!setup.sources.activities;
  const choosing = importing?.stage === "choosing";
  return (
    <>
      <h1 className={hasPlan || !started || choosing ? "unseen" : ""}>Will you make the date?</h1>
      {!started && <Spinner size="small" label="Reading the workbook" />}
      {started && !hasPlan && !choosing && <Introduction />}
      {started && (choosing ? <ProjectChoice choice={importing} /> : <Controls />)}
      <Status />
      {!choosing && <SetupWarnings />}
      {started && !choosing && !hasPlan && <Welcome />}
      {hasPlan && !choosing && (
        <>
          <Summary />
          <Tabs />
        </>
      )}
    </>
  );
}
