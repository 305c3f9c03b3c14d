import type { ReactNode } from "react";
import { useState } from "react";
import { Link, useLocation } from "wouter";
import { DeletePlanDocument, PlanDocument, type PlanHeadFragment } from "../api/generated/operations.ts";
import { useApi } from "../api/queries.ts";
import { accepted, request } from "../api/request.ts";
import { saveChanges } from "../api/save.ts";
import { useCanEdit } from "../api/viewer.ts";
import { PlanEnergy } from "../energy/plan-energy.tsx";
import { SettingsDialog, settingsReader } from "../forms/settings-dialog.tsx";
import { Importer } from "../import/importer.tsx";
import { PlanRuns } from "../runs/run-list.tsx";
import { SolveForm } from "../runs/solve-form.tsx";
import { PlanSweeps, SweepForm } from "../sweeps/plan-sweeps.tsx";
import { Button } from "../ui/button.tsx";
import { DeleteButton } from "../ui/dialog.tsx";
import { DownloadMenu } from "../ui/downloads.tsx";
import { Editable } from "../ui/editable.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Icon } from "../ui/icon.tsx";
import { Card, PageHead, Tabs } from "../ui/layout.tsx";
import { Loaded, Missing } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { counted, figure } from "../words/figures.ts";
import { PlanFactories, PlanRoutes } from "./plan-factories.tsx";
import { PlanJobs } from "./plan-jobs.tsx";
import { PlanMachines } from "./plan-machines.tsx";
import { PlanProducts } from "./plan-products.tsx";

function PlanActions({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const [, navigate] = useLocation();
  const [isSetting, setSetting] = useState(false);
  async function remove(): Promise<void> {
    accepted((await request(DeletePlanDocument, { id: plan.id })).deletePlan);
    navigate("/plans");
  }
  return (
    <>
      <DeleteButton
        thing="plan"
        consequence="Its factories, machines and jobs go with it. Its runs stay."
        remove={remove}
      />
      <EditorsOnly>
        <Button look="quiet" onClick={() => setSetting(true)}>
          Settings
        </Button>
      </EditorsOnly>
      {isSetting && <SettingsDialog plan={plan} onClose={() => setSetting(false)} />}
      <Importer mergeIntoPlanId={plan.id}>
        {(choose) => (
          <button type="button" className="button" onClick={choose}>
            <Icon name="upload" /> Add jobs from a file
          </button>
        )}
      </Importer>
      <DownloadMenu
        files={[
          [plan.workbook, "Excel workbook", "To edit and import again"],
          [plan.csv, "CSV", "One flat table"],
          [plan.json, "JSON", "For other programs"],
        ]}
      />
      <Link className="button" href={`/day/${plan.id}`}>
        Open the day
      </Link>
    </>
  );
}

function PlanView({ plan, tab }: { plan: PlanHeadFragment; tab?: string }): ReactNode {
  const { id, carbonTaxPerTonne } = plan;
  const start = new PlanClock(plan).origin;

  const hasAside = useCanEdit() && (tab === undefined || tab === "runs" || tab === "curve");

  async function saveTax(text: string, seen: string): Promise<void> {
    if (text === "") throw new Error("Enter a tax, or 0 for none.");
    await saveChanges(settingsReader(id), { tax: seen }, { tax: text });
  }

  return (
    <>
      <PageHead title={plan.name} parent={{ href: "/plans", label: "Plans" }} actions={<PlanActions plan={plan} />}>
        <span>{counted(plan.jobs.totalCount, "job")}</span>
        <span>{counted(plan.operations.totalCount, "operation")}</span>
        <span>{counted(plan.machines.totalCount, "machine")}</span>
        {start && <span>Starts {start.toFormat("ccc d LLL yyyy, HH:mm (z)")}</span>}
        <span>
          Carbon tax{" "}
          <Editable label="Carbon tax" type="number" value={String(carbonTaxPerTonne)} save={saveTax}>
            {`${figure(carbonTaxPerTonne)} a tonne`}
          </Editable>
        </span>
      </PageHead>
      <Tabs
        label="Plan"
        tabs={[
          [`/plans/${id}`, "Jobs"],
          [`/plans/${id}/products`, "Products"],
          [`/plans/${id}/machines`, "Machines"],
          [`/plans/${id}/factories`, "Factories"],
          [`/plans/${id}/energy`, "Energy"],
          [`/plans/${id}/runs`, "Runs"],
          [`/plans/${id}/curve`, "Carbon-tax curve"],
        ]}
      />
      <div className={hasAside ? "with-aside aside-first" : "stack"}>
        {hasAside && (
          <Card title={tab === "curve" ? "New curve" : "Find a schedule"}>
            {tab === "curve" ? <SweepForm plan={plan} /> : <SolveForm plan={plan} />}
          </Card>
        )}
        {tab === "products" && <PlanProducts plan={plan} />}
        {tab === "factories" && <PlanFactories plan={plan} />}
        {tab === "factories" && <PlanRoutes plan={plan} />}
        {tab === "energy" && <PlanEnergy plan={plan} />}
        {tab === undefined && <PlanJobs plan={plan} />}
        {tab === "machines" && <PlanMachines plan={plan} />}
        {tab === "runs" && <PlanRuns planId={id} />}
        {tab === "curve" && <PlanSweeps planId={id} />}
      </div>
    </>
  );
}

export function PlanPage({ id, tab }: { id: string; tab?: string }): ReactNode {
  return (
    <Loaded query={useApi(PlanDocument, { id })} what="the plan">
      {({ plan }) => (plan ? <PlanView plan={plan} tab={tab} /> : <Missing thing="plan" />)}
    </Loaded>
  );
}
