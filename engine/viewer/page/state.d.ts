// What the server sends: see ../state.cpp, and engine/picture.hpp.

export type Point = [number, number];
export type Box = [number, number, number, number];

export interface Report {
  status: "computed" | "cached" | "failed" | "skipped";
  seconds: number;
  reason: string;
  expanded?: Record<string, number>;
}

export interface GraphNode {
  name: string;
  op: string;
  type: string;
  inputs: string[];
  reads: string[];
  report: Report | null;
}

export interface Param {
  name: string;
  source: string;
  /** Changes with the source. */
  stamp: string;
  type: "number" | "point" | "text" | "list" | "record" | "computed";
  value: any;
}

export interface Message {
  error: boolean;
  text: string;
  node: string | null;
}

export interface Sheet {
  box: Box;
  yUp: boolean;
}

export interface State {
  file: string;
  /** Tells one graph file from another. */
  id: string;
  /** Counts the changes of files and of params. */
  revision: number;
  ticket: number;
  seconds: number;
  /** NAME=VALUE: from the command line, and from the page. */
  own: string[];
  settings: string[];
  /** Whether the graph has no mistake, though a node may have failed. */
  planned: boolean;
  /** Of the last graph that had no mistake; empty if none had. */
  graph: {nodes?: GraphNode[]; shown?: string | null; params?: Param[]};
  messages: Message[];
  // The rest is of the last run that succeeded.
  node: string;
  /** The node's value, if that is one point. */
  point: Point | null;
  picture: Sheet | null;
  /** The node, or another that is the backdrop of its point. */
  pictured: string;
  version: number;
}

export interface Table {
  columns: string[];
  /** The first of `count`. */
  rows: unknown[][];
  count: number;
}

export interface Value {
  facts: Record<string, unknown>;
  table: Table | null;
}

export interface Pointed {
  kind: string;
  index: number;
  at: Point | null;
  facts: Record<string, unknown>;
  outline: number[][];
}
