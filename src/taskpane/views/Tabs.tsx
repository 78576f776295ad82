import { Spinner, Tab, TabList } from "@fluentui/react-components";
import { Suspense, lazy, type ComponentType } from "react";
import { useProbes, type ResultProps } from "../curve/probe";
import type { Preview } from "../state/result";
import { shownForecast, shownResult, type Tab as TabName } from "../state/state";
import { Boundary } from "./Boundary";
import { Dimmed } from "./Dimmed";
import { Drivers } from "./Drivers";
import { Forecast } from "./Forecast";
import { Inputs } from "./Inputs";
import { Paths } from "./Paths";
import { Tools } from "./Tools";
import { arrowKeys } from "./arrow-keys";
import { usePane } from "./context";
import { Hint } from "./parts";

const Network = lazy(() => import(/* webpackChunkName: "network" */ "../network/Network"));

const TITLES: Record<TabName, string> = {
  forecast: "Forecast",
  drivers: "Drivers",
  paths: "Paths",
  network: "Network",
  inputs: "Inputs",
  tools: "Tools",
};
/** Those that wait for the whole analysis. */
const RESULT_VIEWS: Partial<Record<TabName, ComponentType<ResultProps>>> = {
  paths: Paths,
  network: Network,
  drivers: Drivers,
};

export function Tabs() {
  const { session, state } = usePane();
  const result = shownResult(state);
  const forecast = shownForecast(state);
  const probeOf = useProbes();
  const isOpen = (name: TabName) => !!(state.result ?? forecast) || name === "inputs" || name === "tools";
  // With no answer to look at, the inputs are what there is to see.
  const tab = isOpen(state.tab) ? state.tab : "inputs";
  const View = RESULT_VIEWS[tab];
  const missing = forecast ? <Spinner size="small" label="Analyzing" /> : <Hint>There is no current answer.</Hint>;
  const showing = <Shown extends Preview>(Part: ComponentType<ResultProps<Shown>>, shown?: Shown) =>
    shown ? (
      <Dimmed of={shown}>
        <Part result={shown} probe={probeOf(shown)} />
      </Dimmed>
    ) : (
      missing
    );
  return (
    <>
      <TabList
        className="tabs"
        size="small"
        data-tabster={undefined}
        onKeyDown={arrowKeys}
        selectedValue={tab}
        onTabSelect={(_, { value }) => session.show({ tab: value as TabName })}
      >
        {(Object.keys(TITLES) as TabName[]).map((name) => (
          <Tab key={name} id={`tab-${name}`} value={name} tabIndex={name === tab ? 0 : -1} disabled={!isOpen(name)}>
            {TITLES[name]}
          </Tab>
        ))}
      </TabList>
      <div role="tabpanel" aria-labelledby={`tab-${tab}`} className="stack loose">
        <Boundary key={tab}>
          <Suspense fallback={<Spinner size="small" label="Loading" />}>
            {tab === "forecast" && showing(Forecast, forecast)}
            {View && showing(View, result)}
            {tab === "inputs" && <Inputs />}
            {tab === "tools" && <Tools />}
          </Suspense>
        </Boundary>
      </div>
    </>
  );
}
