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
  ticket: number;
  seconds: number;
  /** NAME=VALUE: from the command line, and from the page. */
  own: string[];
  settings: string[];
  /** Of the last graph that had no mistake; empty if none had. */
  graph: {nodes?: GraphNode[]; shown?: string | null; params?: Param[]};
  messages: Message[];
  picture: Sheet | null;
  /** Of the picture. */
  version: number;
}

export interface Pointed {
  kind: string;
  index: number;
  at: Point | null;
  facts: Record<string, unknown>;
  outline: number[][];
}
