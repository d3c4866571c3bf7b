package dev.reclaim.structures;

import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentTerminationException;

/** Runs a map's restructuring agent, and goes idle instead of ending when the map is closed. */
final class SharedRestructurer implements Agent {
  private final Agent restructurer;
  private boolean ended;

  SharedRestructurer(Agent restructurer) {
    this.restructurer = restructurer;
  }

  @Override
  public void onStart() {
    restructurer.onStart();
  }

  @Override
  public int doWork() throws Exception {
    try {
      return ended ? 0 : restructurer.doWork();
    } catch (AgentTerminationException closed) {
      ended = true;
      return 0;
    }
  }

  @Override
  public void onClose() {
    restructurer.onClose();
  }

  @Override
  public String roleName() {
    return restructurer.roleName();
  }
}
