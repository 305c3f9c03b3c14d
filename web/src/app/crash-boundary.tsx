import { Component, type ReactNode } from "react";
import { Empty } from "../ui/states.tsx";

/** Without it, a fault in drawing one page would leave the window blank. */
export class CrashBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    const reload = (
      <button type="button" className="button" onClick={() => location.reload()}>
        Reload the page
      </button>
    );
    return (
      <Empty title="This page could not be drawn" action={reload}>
        Your plans and runs are safe on the server. The cause: {this.state.error.message}
      </Empty>
    );
  }
}
