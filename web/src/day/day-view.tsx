import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { type DayPlanFragment, ProposalDocument, RunMovesDocument } from "../api/generated/operations.ts";
import { useWholeList } from "../api/pages.ts";
import { useApi } from "../api/queries.ts";
import { useCanEdit } from "../api/viewer.ts";
import { reportHour, useNow } from "../now/now.ts";
import { NowField } from "../now/now-field.tsx";
import { NewOrder } from "../orders/order-dialog.tsx";
import { Button } from "../ui/button.tsx";
import { IconButton } from "../ui/icon.tsx";
import { PageHead } from "../ui/layout.tsx";
import { Empty, ErrorNotice, Loading, Notice, Warnings } from "../ui/states.tsx";
import { useUrlState } from "../ui/url-state.ts";
import { PlanClock } from "../words/clock.ts";
import { counted } from "../words/figures.ts";
import { isUnfinished } from "../words/labels.ts";
import { BrokenPins } from "./broken-pins.tsx";
import { DeskChart } from "./desk-chart.tsx";
import { type Question, useOutlook } from "./outlook.ts";
import { Proposal, type ProposedRun } from "./proposal.tsx";
import { useReplanning, usualSettings } from "./replan.ts";
import { ReplanDialog } from "./replan-dialog.tsx";
import { Risks } from "./risks.tsx";
import { RollButton } from "./roll-button.tsx";
import { Standing, worthShowing } from "./standing.tsx";
import { TripsToday } from "./trips.tsx";

/** The run in the address. A plan that has nothing in force shows its latest. */
function useProposal(plan: DayPlanFragment, chosenId: string | undefined): ProposedRun | undefined {
  const id = chosenId ?? (plan.publishedRun ? undefined : plan.latest.nodes[0]?.id);
  const run = useApi(ProposalDocument, { id: id ?? "" }, { enabled: id !== undefined }).data?.run;
  return run?.plan?.id === plan.id && run.id !== plan.publishedRun?.id ? run : undefined;
}

export function DayView({ plan, switcher }: { plan: DayPlanFragment; switcher: ReactNode }): ReactNode {
  const { publishedRun } = plan;
  const canEdit = useCanEdit();
  const clock = new PlanClock(plan);
  const now = useNow(plan);
  const [proposalId, propose] = useUrlState("proposal");
  const [isSetting, setSetting] = useState(false);
  const proposal = useProposal(plan, proposalId);
  const ready = proposal && !isUnfinished(proposal) && proposal.scheduleVersion > 0 ? proposal : undefined;

  const questionOf = (run: { id: string } | null | undefined): Question | undefined =>
    run
      ? {
          input: { planId: plan.id, runId: run.id, nowHour: now.hour, progress: ready?.whatIfs.progress },
          planVersion: plan.version,
        }
      : undefined;
  const inForce = useOutlook(questionOf(publishedRun));
  const proposed = useOutlook(questionOf(ready));
  const moves = useWholeList(
    RunMovesDocument,
    { id: ready?.id ?? "" },
    ({ run }) => run?.moves,
    Boolean(ready?.startedFrom),
  ).data;
  const shown = proposed.data ?? inForce.data;
  const error = proposed.error ?? inForce.error;

  const replanning = useReplanning(plan, now, propose);
  const replan = (): void => replanning.mutate(usualSettings(plan, inForce.data?.schedule));
  const isBusy = replanning.isPending || Boolean(proposal && isUnfinished(proposal));
  const isEmpty = !publishedRun && plan.latest.nodes.length === 0 && proposalId === undefined;
  const planButtons = canEdit && (
    <div className="row joined">
      <Button look={ready ? undefined : "primary"} busy={isBusy} onClick={replan}>
        {isEmpty ? "Make a schedule" : "Re-plan"}
      </Button>
      <IconButton icon="sliders" label="How to plan" onClick={() => setSetting(true)} />
    </div>
  );

  return (
    <>
      <PageHead
        title={plan.name}
        badge={switcher}
        actions={
          <>
            <NewOrder plan={plan} />
            {!isEmpty && planButtons}
          </>
        }
      >
        <NowField now={now} hour={shown?.schedule.nowHour ?? now.hour} clock={clock} />
        <Link href={`/plans/${plan.id}`}>{canEdit ? "Edit the plan" : "Open the plan"}</Link>
        <Link href={`/day/${plan.id}/machines`}>Machines’ pages</Link>
        {canEdit && inForce.data && !proposal && <RollButton plan={plan} schedule={inForce.data.schedule} />}
      </PageHead>
      {isSetting ? (
        <ReplanDialog
          plan={plan}
          schedule={inForce.data?.schedule}
          replanning={replanning}
          onClose={() => setSetting(false)}
        />
      ) : (
        <ErrorNotice error={replanning.error} clock={clock} />
      )}
      {error && (
        <Notice tone="error">
          {shown ? "This page is not up to date." : "The day cannot be worked out."} {clock.reword(error.message)}{" "}
          {publishedRun && <Link href={`/runs/${publishedRun.id}`}>See the schedule as it was published.</Link>}
        </Notice>
      )}
      {proposal && (
        <Proposal
          key={proposal.id}
          plan={plan}
          run={proposal}
          inForce={inForce.data}
          proposed={proposed.data}
          moves={moves}
          onClose={() => propose(undefined)}
        />
      )}
      {publishedRun && inForce.data && !(proposal && isUnfinished(proposal)) && !proposed.data && (
        <>
          <Standing plan={plan} run={publishedRun} outlook={inForce.data} />
          <Warnings warnings={worthShowing(inForce.data.warnings)} clock={clock} mostOpen={1} />
        </>
      )}
      {shown && (
        <>
          <BrokenPins planId={plan.id} outlook={shown} clock={clock} />
          <div className="columns">
            <Risks outlook={shown} clock={clock} />
            <TripsToday
              planId={plan.id}
              schedule={shown.schedule}
              reportHour={reportHour(now, shown.schedule.nowHour)}
              clock={clock}
            />
          </div>
          <DeskChart
            plan={plan}
            outlook={shown}
            now={now}
            moves={moves}
            onReplan={replan}
            onSetCap={() => setSetting(true)}
          />
        </>
      )}
      {!shown && !error && (publishedRun || ready) && <Loading>Loading the day…</Loading>}
      {isEmpty && (
        <Empty title="No schedule is in force yet" action={planButtons}>
          The plan has {counted(plan.jobs.totalCount, "job")} and {counted(plan.machines.totalCount, "machine")}.{" "}
          {canEdit && (
            <>
              Check <Link href={`/plans/${plan.id}/factories`}>the opening hours</Link>, make a schedule, and publish
              it.
            </>
          )}
        </Empty>
      )}
    </>
  );
}
