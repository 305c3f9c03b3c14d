import { type ReactNode, useEffect, useRef } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { access, setKey } from "../api/key.ts";
import { useLiveUpdates } from "../api/live.ts";
import { useViewer } from "../api/viewer.ts";
import { DayPage, HomePage } from "../day/day-page.tsx";
import { MachinePage } from "../machine/machine-page.tsx";
import { PlanPage } from "../plans/plan-page.tsx";
import { PlansPage } from "../plans/plans-page.tsx";
import { ComparePage } from "../runs/compare-page.tsx";
import { RunsPage } from "../runs/run-list.tsx";
import { RunPage } from "../runs/run-page.tsx";
import { useStore } from "../state/store.ts";
import { SweepPage } from "../sweeps/sweep-page.tsx";
import { LastDeed } from "../ui/done.tsx";
import { IconButton } from "../ui/icon.tsx";
import { Loaded, Missing } from "../ui/states.tsx";
import { chooseTheme, theme } from "../ui/theme.ts";
import { CrashBoundary } from "./crash-boundary.tsx";
import { KeyPrompt } from "./key-prompt.tsx";

const PLAN_PATH = /^\/plans\/(?<id>[^/]+)(?:\/(?<tab>products|machines|factories|energy|runs|curve))?$/;
const RUN_PATH = /^\/runs\/(?<id>[^/]+)(?:\/(?<tab>decisions))?$/;

function Pages({ page }: { page: string }): ReactNode {
  return (
    <CrashBoundary key={page}>
      <Switch>
        <Route path="/" component={HomePage} />
        <Route path="/day/:id">{({ id }) => <DayPage id={id} />}</Route>
        <Route path="/day/:id/machines">{({ id }) => <MachinePage planId={id} />}</Route>
        <Route path="/plans" component={PlansPage} />
        <Route path="/runs" component={RunsPage} />
        <Route path={PLAN_PATH}>{({ id = "", tab }) => <PlanPage id={id} tab={tab} />}</Route>
        <Route path={RUN_PATH}>{({ id = "", tab }) => <RunPage id={id} showsDecisions={tab !== undefined} />}</Route>
        <Route path="/compare/:before/:after">
          {({ before, after }) => <ComparePage before={before} after={after} />}
        </Route>
        <Route path="/sweeps/:id">{({ id }) => <SweepPage id={id} />}</Route>
        <Route>
          <Missing thing="page" />
        </Route>
      </Switch>
    </CrashBoundary>
  );
}

/** No page is drawn until it is known what the key may do, so that no control comes and goes. */
function LivePages({ page }: { page: string }): ReactNode {
  const [path] = useLocation();
  const viewer = useViewer();
  const isLost = useLiveUpdates();
  return (
    <>
      {isLost && viewer.data && (
        <div className="offline" role="status">
          Offline. Reconnecting…
        </div>
      )}
      <Loaded query={viewer} what="the page">
        {() => <Pages page={page} />}
      </Loaded>
      <LastDeed key={path} />
    </>
  );
}

function TopBar({ path, hasKey }: { path: string; hasKey: boolean }): ReactNode {
  const isDark = useStore(theme) === "dark";
  const showsRuns = /^\/(runs|compare)/.test(path);
  const showsDay = /^\/(day|$)/.test(path);

  function forgetKey(): void {
    setKey(undefined);
    location.reload();
  }

  return (
    <header className="top-bar">
      <Link className="brand" href="/">
        <img src="/icon.svg" alt="" /> Greenshop
      </Link>
      <nav aria-label="Main">
        <Link href="/" aria-current={showsDay}>
          Today
        </Link>
        <Link href="/plans" aria-current={!showsRuns && !showsDay}>
          Plans
        </Link>
        <Link href="/runs" aria-current={showsRuns}>
          Runs
        </Link>
        <a href="/graphql">API</a>
      </nav>
      {hasKey && (
        <button type="button" className="button quiet" onClick={forgetKey}>
          Forget the key
        </button>
      )}
      <IconButton
        icon={isDark ? "sun" : "moon"}
        label={isDark ? "Light theme" : "Dark theme"}
        onClick={() => chooseTheme(isDark ? "light" : "dark")}
      />
    </header>
  );
}

export function App(): ReactNode {
  const { key, refused } = useStore(access);
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  /** The same for all the tabs of a plan or a run. */
  const page = path.split("/", 3).join("/");
  const shown = useRef(page);

  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shown.current === page) return;
    shown.current = page;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [page]);

  return (
    <>
      <a className="button skip" href="#main">
        Skip to the content
      </a>
      <TopBar path={path} hasKey={key !== undefined && !refused} />
      <main ref={main} id="main" className="stack" tabIndex={-1}>
        {refused ? <KeyPrompt hadKey={key !== undefined} /> : <LivePages page={page} />}
      </main>
    </>
  );
}
