import { InputError, InternalError, OptionError, SoftarcError } from "../model/errors.ts";
import type { Problem } from "../model/problem.ts";
import type { Crew } from "../parallel/messages.ts";
import type { Explanation } from "../solve/explain.ts";
import type { InternalOptions } from "../solve/options.ts";
import { isParallel } from "../solve/options/local.ts";
import type { SolveEvent, SolveResult } from "../solve/results.ts";
import { solve } from "../solve/solve.ts";
import type { Command } from "./command.ts";
import { OUTPUT } from "./flags/output.ts";
import { Inputs } from "./inputs.ts";
import { isUnderMpirun } from "./launcher.ts";
import type { Report } from "./report.ts";
import { printResult, Reporter, warn } from "./reporter.ts";
import { WholeFile } from "./solution_file.ts";
import type { StatusLine } from "./status.ts";
import {
  complain,
  defaultMemoryLimit,
  HAS_STATUS_LINE,
  Interruption,
  print,
  stopSignal,
} from "./system.ts";
import { wantsTask } from "./task_request.ts";
import { parseWords, staysWithin } from "./words.ts";

const BAD_INPUT = 1, BAD_COMMAND = 2, OUR_FAULT = 3;

/** Runs a command line, and gives its exit code. */
export async function main(words: readonly string[]): Promise<number> {
  if (!isUnderMpirun()) return await runCommand(words);
  return await (await import("./mpi.ts")).runAsRank((crew) => runCommand(words, crew));
}

async function runCommand(words: readonly string[], crew?: Crew): Promise<number> {
  try {
    // Most commands only say what to write, and need no other table of flags.
    const command = staysWithin(words, OUTPUT)
      ? parseWords(words, [OUTPUT])
      : (await import("./parse.ts")).parseCommand(words);
    command.warnings.forEach(warn);
    if (words.length > 0 && command.help === undefined && !command.version) {
      await execute(command, crew);
    } else {
      const { helpText, VERSION } = await import("./help.ts");
      print(command.version ? VERSION : helpText(command.help));
    }
    return 0;
  } catch (error) {
    if (error instanceof InputError && error.place) complain(error.message);
    else if (error instanceof SoftarcError && !(error instanceof InternalError)) {
      complain(`softarc: ${error.message}`);
    } else complain(`softarc: internal error, please report it: ${String(error).split("\n")[0]}`);
    return error instanceof InputError
      ? BAD_INPUT
      : error instanceof OptionError
      ? BAD_COMMAND
      : OUR_FAULT;
  }
}

async function execute(command: Command, crew?: Crew): Promise<void> {
  const signal = stopSignal(command.timer, isParallel({ ...command.solve, crew }));
  const inputs = new Inputs(command);
  const status = HAS_STATUS_LINE ? new (await import("./status.ts")).StatusLine() : undefined;
  try {
    await new Execution(command, inputs, signal, status).run(crew);
  } catch (error) {
    // A limit that shows only once the problem is read still belongs to its file.
    if (error instanceof InputError && !error.place && inputs.problems.length > 0) {
      throw new InputError(error.reason, { file: inputs.problems.join(", ") });
    }
    if (!(error instanceof Interruption)) throw error;
    const statistics = { nodes: 0, backtracks: 0, deadEndRemovals: 0 };
    const result: SolveResult = { status: "unknown", stopReason: "aborted", statistics };
    if (command.json) return (await import("./json.ts")).printJsonResult(undefined, result);
    printResult(command, result);
    print("end.");
  } finally {
    status?.close();
  }
}

/** One command, from reading its files to its last line. What few commands need is loaded late. */
class Execution {
  constructor(
    private readonly command: Command,
    private readonly inputs: Inputs,
    private readonly signal: AbortSignal,
    private readonly status: StatusLine | undefined,
  ) {}

  async run(crew?: Crew): Promise<void> {
    const { command, inputs, signal, status } = this;
    const { save, subproblems, task, write, explain } = command;
    if ((explain || command.report) && (save || subproblems || wantsTask(task))) {
      throw new OptionError("-explain and -report go only with the search for one optimum");
    }
    command.solve.memoryLimit ??= defaultMemoryLimit();
    if (status) (command.solve as { onRun?: unknown }).onRun = status.follow.bind(status);
    if (write) inputs.protect(write.path);
    const file = write && new WholeFile(write.path);
    const report = command.report === undefined
      ? undefined
      : new (await import("./report.ts")).Report(command, inputs);

    const problem = await inputs.readProblem(signal);
    const Printer = command.json ? (await import("./json.ts")).JsonReporter : Reporter;
    const reporter = new Printer(command, problem, file);
    reporter.onRead();
    await inputs.readSideFiles(problem, signal);
    if (save) {
      status?.enter("saving");
      await (await import("./save.ts")).save(command, inputs, problem, signal);
    } else if (subproblems) {
      status?.enter("splitting");
      await (await import("./subproblems.ts")).saveSubproblems(command, inputs, problem, signal);
    } else if (wantsTask(task)) {
      status?.enter(task!.distance ? undefined : "counting");
      await (await import("./tasks.ts")).runTask(command, problem, reporter, file, signal);
    } else await this.optimize(problem, reporter, report, crew);
  }

  private async optimize(
    problem: Problem,
    reporter: Reporter,
    report: Report | undefined,
    crew: Crew | undefined,
  ): Promise<void> {
    const { command, inputs, signal, status } = this;
    const debug = command.debug > 0 &&
      (await import("./debug.ts")).debugOptions(command, inputs, problem);
    const dialect = "dialect" in problem
      ? await (await import("./dialects.ts")).dialectOf(
        problem,
        command,
        (path) => inputs.protect(path),
        (text) => reporter.print(text),
      )
      : undefined;
    const onEvent = (event: SolveEvent): void => {
      reporter.onEvent(event);
      report?.onEvent(event);
      if (event.type === "solution") dialect?.onSolution(event.solution);
    };
    const options: InternalOptions = { ...command.solve, ...debug, crew, signal, onEvent };
    status?.enter();
    const result = await solve(problem, options);
    report?.onResult(result);
    dialect?.onResult(result);
    if (!command.json) printResult(command, result, inputs.roundsCost);
    const explanation = command.explain ? await this.explain(problem, result) : undefined;
    // The page first: whoever sees the last line may open it.
    report?.write(problem, result, explanation);
    if (command.json) (await import("./json.ts")).printJsonResult(problem, result, explanation);
    else print("end.");
  }

  private async explain(problem: Problem, result: SolveResult): Promise<Explanation | undefined> {
    const { command, signal } = this;
    if (result.status !== "infeasible") {
      const reason = result.solution ? "there is a solution" : "no conflict has been proved";
      return void warn(`-explain has nothing to explain: ${reason}`);
    }
    this.status?.enter("explaining");
    const { explainInfeasible } = await import("../solve/explain.ts");
    const explanation = await explainInfeasible(problem, { ...command.solve, signal });
    if (!command.json) print((await import("./conflict.ts")).conflictLines(explanation).join("\n"));
    return explanation;
  }
}
