// What HtmlReport.cs puts into the page. Times are in microseconds.

declare const dagre: typeof import('@dagrejs/dagre');

interface Report {
  analysis: Analysis;
  program: { flow: Graph; modules: ModuleData[] };
  runs: RunData[];
}

interface Verdict { verdict: string; reason: string }

interface Reaction { maxReactionUs: number | null; minReactionUs: number; exact: boolean; caveat: string | null }

interface Chain extends Reaction {
  tasks: string[];
  budgetUs: number | null;
  keepsBudget: boolean | null;
  updates: (Reaction & { actuator: string })[];
}

interface Analysis {
  nodes: { name: string; cores: number; utilization: number; scheduling: string; dispatcher: Verdict; edf: Verdict }[];
  programs: { name: string; scheduling: string; dispatcher: Verdict; game: Verdict }[];
  chains: Chain[];
  moreChains: boolean;
}

interface Box { id: string; kind: string; title: string; detail: string; group: string | null }

interface BoxGroup { id: string; title: string; parent: string | null }

interface Arrow { from: string; to: string; label: string; isControl: boolean }

interface Graph { boxes: Box[]; arrows: Arrow[]; groups: BoxGroup[] }

interface Activity {
  kind: 'task' | 'actuator' | 'switch';
  name: string;
  frequency: number;
  offsetUs: number;
  guard: string | null;
  letUs: number | null;
  wcetUs: number | null;
  background: boolean;
  aborts: boolean;
}

interface Mode { name: string; period: number; activities: Activity[] }

interface ModuleData { name: string; node: string; count: number; graph: Graph; modes: Mode[] }

/** Ascending times, each as its distance from the one before. */
type Steps = number[];

interface SpansData { starts: Steps; lengths: number[] }

interface TaskData {
  name: string;
  slots: SpansData;
  runs: SpansData;
  background: SpansData;
  aborts: Steps;
  overruns: Steps;
  misses: Steps;
  skips: Steps;
  reasons: string[];
}

/** Null where a value lacks the field. */
type Value = string | null;

/** It has either numbers, as one text with a space between each two, or texts. */
interface FieldData { name: string; numbers?: string; texts?: Value[] }

interface TrackData {
  name: string;
  kind: string;
  times: Steps;
  fields: FieldData[];
}

interface RunData { name: string; end: number; rows: number; caveats: string[]; tasks: TaskData[]; tracks: TrackData[] }
