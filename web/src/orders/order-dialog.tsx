import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import {
  AcceptQuoteDocument,
  CreateJobDocument,
  type OfferedFragment,
  type PlanHeadFragment,
  QuoteJobDocument,
} from "../api/generated/operations.ts";
import { accepted, request } from "../api/request.ts";
import { edit, isSame } from "../api/save.ts";
import { formOf } from "../forms/form.ts";
import { TermsFields } from "../forms/job-dialog.tsx";
import { type Shop, useShop } from "../forms/shop.ts";
import { presentHour, useNow } from "../now/now.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { announce } from "../ui/done.tsx";
import { EditorsOnly } from "../ui/editors-only.tsx";
import { Input, Submit, submitted } from "../ui/fields.tsx";
import { Icon } from "../ui/icon.tsx";
import { ErrorNotice, Warnings } from "../ui/states.tsx";
import { PlanClock } from "../words/clock.ts";
import { Offers } from "./offers.tsx";
import { blankOrder, jobOf, type Order, withdrawOrder } from "./order.ts";

/** An offer may begin at once, so an older one would promise time that has passed. */
const OFFER_HOURS = 0.25;

interface OrderDialogProps {
  plan: PlanHeadFragment;
  shop: Shop;
  onClose(): void;
}

function OrderDialog({ plan, shop, onClose }: OrderDialogProps): ReactNode {
  const clock = new PlanClock(plan);
  const now = useNow(plan);
  const [blank] = useState(() => blankOrder(shop));
  const [order, setOrder] = useState(blank);
  const { text } = formOf(order, setOrder);

  const quoting = useMutation({
    async mutationFn({ asked }: { asked: Order; hour: number }) {
      const input = {
        planId: plan.id,
        job: await jobOf(asked, plan.id, shop, clock),
        nowHour: await presentHour(plan, now),
      };
      return accepted((await request(QuoteJobDocument, { input })).result);
    },
  });
  const adding = useMutation({
    async mutationFn(offer: OfferedFragment | undefined) {
      const name = order.name.trim();
      const outcome = offer
        ? await edit(AcceptQuoteDocument, { token: offer.token as string })
        : await edit(CreateJobDocument, { planId: plan.id, job: await jobOf(order, plan.id, shop, clock) });
      const { warnings } = accepted(outcome);
      const undo = (): Promise<unknown> => withdrawOrder(plan.id, name);
      await announce({
        text: offer ? `${name} is promised for ${clock.moment(offer.completionHour)}.` : `${name} is added.`,
        warnings,
        clock,
        undo,
      });
      onClose();
    },
    // The gap may have gone, so the offer is no longer shown.
    onError: () => quoting.reset(),
  });
  const { asked, hour = 0 } = quoting.variables ?? {};
  const answer = isSame(asked, order) && now.hour - hour <= OFFER_HOURS ? quoting.data : undefined;
  const isBusy = quoting.isPending || adding.isPending;
  const hasProducts = shop.products.length > 0;

  function submit(): void {
    adding.reset();
    if (plan.publishedRun) quoting.mutate({ asked: order, hour: now.hour });
    else adding.mutate(undefined);
  }

  return (
    <Dialog title="New order" wide hasUnsaved={!isSame(order, blank)} onClose={onClose}>
      <form className="card-body" onSubmit={submitted(() => isBusy || submit())}>
        <div className="fields">
          <Input
            label={hasProducts ? "Product" : "Same steps as the job"}
            required
            suggestions={(hasProducts ? shop.products : shop.jobs).map(({ name }) => name)}
            {...text("model")}
          />
          <TermsFields plan={plan} text={text} />
        </div>
        {answer?.quote && (
          <>
            <Offers
              quote={answer.quote}
              clock={clock}
              hasDue={order.due !== ""}
              isBusy={isBusy}
              onAccept={adding.mutate}
            />
            <Warnings warnings={answer.warnings.filter(({ path }) => path?.[0] === "job")} clock={clock} />
          </>
        )}
        <div className="form-foot">
          <ErrorNotice error={quoting.error ?? adding.error} clock={clock} />
          <div className="row end">
            <small className="grow">
              {plan.publishedRun
                ? "A quote fits the order into the gaps, and moves nothing else."
                : "Once a schedule is in force, an order gets a quote first."}
            </small>
            {(answer || quoting.error) && (
              <Button
                busy={isBusy}
                title="The next re-plan may then move other work for it"
                onClick={() => adding.mutate(undefined)}
              >
                Add it without a promise
              </Button>
            )}
            {!answer && <Submit busy={isBusy}>{plan.publishedRun ? "Get a quote" : "Add the order"}</Submit>}
          </div>
        </div>
      </form>
    </Dialog>
  );
}

function WithShop({ plan, onClose }: Omit<OrderDialogProps, "shop">): ReactNode {
  const shop = useShop(plan.id);
  return shop && <OrderDialog plan={plan} shop={shop} onClose={onClose} />;
}

export function NewOrder({ plan }: { plan: PlanHeadFragment }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <EditorsOnly>
      <Button onClick={() => setOpen(true)}>
        <Icon name="plus" /> New order
      </Button>
      {isOpen && <WithShop plan={plan} onClose={() => setOpen(false)} />}
    </EditorsOnly>
  );
}
