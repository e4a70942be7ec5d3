import type { Task } from "../model/task.ts";
import type { Coordinator } from "../parallel/coordinator.ts";
import type { Reduction } from "../preprocess/reduction.ts";
import type { Methods } from "./methods.ts";
import { ENGINE_TICK, type Schedule, type Strand } from "./schedule.ts";

/** The shares of a search that trails. Packed search is quick to catch up if it is the better one. */
const ENGINE_TRAILING = 0.03, PACKED_TRAILING = 0.1;

/** The engine's tree search and packed search. The one with the better lower bound does the work. */
export class Trees {
  engine: Strand | undefined;
  packed: Strand | undefined;
  workers: Coordinator | undefined;
  /** What packed search works on: that of the opening has not been preprocessed. */
  private packedReduction: Reduction | undefined;

  constructor(private readonly schedule: Schedule, private readonly methods: Methods) {}

  get packedLeads(): boolean {
    return this.packed !== undefined && this.packed.raisedAt >= (this.engine?.raisedAt ?? -1);
  }

  /** When either last raised the lower bound. */
  get raisedAt(): number {
    return Math.max(this.engine?.raisedAt ?? -1, this.packed?.raisedAt ?? -1);
  }

  addEngine(search: Task<void>): Strand {
    const share = (): number => this.packedLeads ? ENGINE_TRAILING : 1;
    return this.engine = this.schedule.add(search, ENGINE_TICK, share);
  }

  addPacked(search: Task<void>, reduction: Reduction): Strand {
    this.packedReduction = reduction;
    return this.packed = this.schedule.add(search, 1, () => this.packedLeads ? 1 : PACKED_TRAILING);
  }

  /** Workers take over the leader, and the other methods keep their shares beside them. */
  async handOver(): Promise<void> {
    const { methods, schedule } = this,
      packed = this.packedLeads ? this.packedReduction : undefined;
    schedule.remote = packed ? this.packed! : this.engine!;
    this.workers = await methods.workers(schedule.remote, packed);
  }
}
