import { Link } from "@fluentui/react-components";
import { TABLE_NAMES, type Role } from "../../workbook";
import { chooseSelection, insertRiskRegister, selectCell } from "../state/choosing";
import { usePane } from "./context";
import { Hint, TaskButton } from "./parts";

export const SideTables = () => (
  <>
    <Hint>Select a cell of a table in the workbook, then press its Use selection.</Hint>
    {(["risks", "ranges", "calendars", "options"] as const).map((role) => (
      <SideTable key={role} role={role} />
    ))}
  </>
);

function SideTable({ role }: { role: Role }) {
  const { session, state } = usePane();
  const source = state.setup.sources[role];
  const lost = state.setup.lost.includes(role);
  return (
    <div className="card stack tight" role="group" aria-label={TABLE_NAMES[role]}>
      <div>
        <h3>{TABLE_NAMES[role]}</h3>
        {source ? (
          <Link inline className="small" onClick={() => selectCell(session, role, 0)}>
            {source.table?.name ?? source.address}
          </Link>
        ) : (
          <Hint>{lost ? "Deleted" : "None"}</Hint>
        )}
      </div>
      <div className="line wrap">
        <TaskButton size="small" onClick={() => chooseSelection(session, role)}>
          Use selection
        </TaskButton>
        {source || lost ? (
          <TaskButton size="small" onClick={() => session.change({ sources: { [role]: null } })}>
            Remove
          </TaskButton>
        ) : (
          role === "risks" && (
            <TaskButton size="small" onClick={() => insertRiskRegister(session)}>
              Insert starter register
            </TaskButton>
          )
        )}
      </div>
    </div>
  );
}
