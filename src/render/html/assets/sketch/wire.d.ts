// What the page reads of a sketch and its report. The whole is in protocol/openrpc.json.

export type Xy = [number, number];

export interface Freedom {
  part: string;
  dof: number;
  along?: Xy;
}

export interface Verdict {
  id: string;
  state: string;
  free: Freedom[];
  how?: string;
}

export interface Shown {
  id: string;
  label?: string;
  error?: string;
  summary?: string;
  state?: string;
  sketch: {
    unit?: string;
    elements: { id: string; label?: string; external?: boolean; construction?: boolean }[];
  } | null;
  outlines: { id: string; path: Xy[]; points: Record<string, Xy> }[];
  elements?: Verdict[];
  diagnostics?: { id: string; severity: string; message: string; elements: string[] }[];
  fixes?: { diagnostic: string; title: string; summary: string }[];
  finish?: { kind: string; on: string[]; value?: number }[];
}

export interface Picture extends Pick<Shown, "sketch" | "outlines"> {
  report: Pick<Shown, "summary" | "state" | "elements" | "diagnostics">;
  advice: Pick<Shown, "fixes" | "finish">;
}
