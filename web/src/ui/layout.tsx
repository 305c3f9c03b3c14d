import { type ReactNode, useId } from "react";
import { Link, useLocation } from "wouter";

interface PageHeadProps {
  title: string;
  parent?: { href: string; label: string };
  badge?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function PageHead({ title, parent, badge, actions, children }: PageHeadProps): ReactNode {
  return (
    <header className="page-head">
      <title>{`${title} · Greenshop`}</title>
      <div>
        <div className="row">
          {parent && (
            <Link className="crumb" href={parent.href}>
              <bdi>{parent.label}</bdi>
            </Link>
          )}
          <h1 title={title}>{title}</h1>
          {badge}
        </div>
        {children && <div className="facts">{children}</div>}
      </div>
      <div className="row">{actions}</div>
    </header>
  );
}

interface CardProps {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <div className="card-head">
        <div>
          <h2 id={id}>{title}</h2>
          {note && <p className="muted">{note}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Tabs({ label, tabs }: { label: string; tabs: [href: string, label: string][] }): ReactNode {
  const [path] = useLocation();
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(([href, text]) => (
        <Link key={href} href={href} aria-current={href === path ? "page" : undefined}>
          {text}
        </Link>
      ))}
    </nav>
  );
}

export function Stat({ label, note, children }: { label: string; note?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="stat">
      <dt>{label}</dt>
      <dd className="stat-value">{children}</dd>
      <dd className="muted">{note}</dd>
    </div>
  );
}

export function Pairs({ pairs }: { pairs: [label: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="pairs">
      {pairs.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
