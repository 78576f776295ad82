import { createContext, useContext, useSyncExternalStore } from "react";
import type { Session } from "../state/session";

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext)!;

export function usePane() {
  const session = useSession();
  return { session, state: useSyncExternalStore(session.subscribe, () => session.state) };
}
