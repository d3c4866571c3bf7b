package dev.reclaim.spi;

import dev.reclaim.internal.events.Warnings;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A reclaimer's guards. The table gains one when all are busy, and never loses any. */
final class GuardTable {
  private static final AtomicReferenceFieldUpdater<GuardTable, AbstractGuard[]> GUARDS =
      AtomicReferenceFieldUpdater.newUpdater(GuardTable.class, AbstractGuard[].class, "guards");

  private static final int HINTS = 256;
  private static final long BUSY = Loan.OPEN | Loan.RESERVED;

  private final Supplier<? extends AbstractGuard> factory;

  /**
   * By thread id, where to look first. A thread that finds its guard taken remembers the one that
   * it got instead, so threads settle on a guard each. A benign race: any hint will do.
   */
  private final int[] hints = new int[HINTS];

  @SuppressWarnings("VolatileArrayField") // Copied on write.
  private volatile AbstractGuard[] guards = new AbstractGuard[0];

  GuardTable(Supplier<? extends AbstractGuard> factory) {
    this.factory = factory;
  }

  AbstractGuard[] guards() {
    return guards;
  }

  /** Borrows a guard for a family of pools, and announces the time. */
  @SuppressWarnings("unused")
  AbstractGuard borrow(int family, long time) {
    Thread current = Thread.currentThread();
    int hint = (int) current.getId() & (HINTS - 1);
    AbstractGuard[] table = guards;
    int index = hints[hint];
    AbstractGuard hinted = index >= 0 && index < table.length ? table[index] : null;

    // Makes sure that the stack will have room for the call of close().
    // An overflow sends compiled code back to the interpreter, whose frames are larger, so a caller
    // that could borrow might otherwise be unable to return the guard. These variables take no code
    // and, once compiled, no space. But they would fill a page in the interpreter, so HotSpot
    // probes a page further on entering any method that contains this one: one more store.
    long ba, bb, bc, bd, be, bf, bg, bh, bi, bj, bk, bl, bm, bn, bo, bp, bq, br, bs, bt;
    long ca, cb, cc, cd, ce, cf, cg, ch, ci, cj, ck, cl, cm, cn, co, cp, cq, cr, cs, ct;
    long ea, eb, ec, ed, ee, ef, eg, eh, ei, ej, ek, el, em, en, eo, ep, eq, er, es, et;
    long fa, fb, fc, fd, fe, ff, fg, fh, fi, fj, fk, fl, fm, fn, fo, fp, fq, fr, fs, ft;
    long ga, gb, gc, gd, ge, gf, gg, gh, gi, gj, gk, gl, gm, gn, go, gp, gq, gr, gs, gt;
    long ha, hb, hc, hd, he, hf, hg, hh, hi, hj, hk, hl, hm, hn, ho, hp, hq, hr, hs, ht;
    long ja, jb, jc, jd, je, jf, jg, jh, ji, jj, jk, jl, jm, jn, jo, jp, jq, jr, js, jt;
    long ka, kb, kc, kd, ke, kf, kg, kh, ki, kj, kk, kl, km, kn, ko, kp, kq, kr, ks, kt;
    long la, lb, lc, ld, le, lf, lg, lh, li, lj, lk, ll, lm, ln, lo, lp, lq, lr, ls, lt;
    long ma, mb, mc, md, me, mf, mg, mh, mi, mj, mk, ml, mm, mn, mo, mp, mq, mr, ms, mt;
    long na, nb, nc, nd, ne, nf, ng, nh, ni, nj, nk, nl, nm, nn, no, np, nq, nr, ns, nt;
    long pa, pb, pc, pd, pe, pf, pg, ph, pi, pj, pk, pl, pm, pn, po, pp, pq, pr, ps, pt;
    long qa, qb, qc, qd, qe, qf, qg, qh, qi, qj, qk, ql, qm, qn, qo, qp, qq, qr, qs, qt;

    return hinted != null && hinted.tryBorrow(BUSY, family, time, current)
        ? hinted
        : borrowAnother(hint, family, time, current);
  }

  private AbstractGuard borrowAnother(int hint, int family, long time, Thread current) {
    int first = hints[hint];
    while (true) {
      AbstractGuard[] table = guards;
      boolean nested = first < table.length && table[first].loan.isBorrowedBy(current);
      for (int i = 0; i < table.length; i++) {
        int index = (first + i) % table.length;
        if (table[index].tryBorrow(BUSY, family, time, current)) {
          hints[hint] = nested ? first : index;
          return table[index];
        }
      }
      if (table == guards) {
        AbstractGuard[] grown = Arrays.copyOf(table, table.length + 1);
        grown[table.length] = factory.get();
        GUARDS.compareAndSet(this, table, grown);
      }
    }
  }

  int openCount() {
    int open = 0;
    for (AbstractGuard guard : guards) {
      open += guard.announcement() == AbstractGuard.IDLE ? 0 : 1;
    }
    return open;
  }

  boolean hasGuardOf(Thread thread) {
    for (AbstractGuard guard : guards) {
      if (guard.loan.isBorrowedBy(thread)) {
        return true;
      }
    }
    return false;
  }

  @Nullable AbstractGuard oldestOpen(@Nullable AbstractGuard except) {
    AbstractGuard oldest = null;
    long oldestTime = Long.MAX_VALUE;
    for (AbstractGuard guard : guards) {
      long time = guard.announcement();
      if (guard != except && time != AbstractGuard.IDLE && time < oldestTime) {
        oldest = guard;
        oldestTime = time;
      }
    }
    return oldest;
  }

  /** Returns about how many retired nodes the guards have yet to free. */
  long backlog() {
    long nodes = 0;
    for (AbstractGuard guard : guards) {
      nodes += guard.backlog.nodes;
    }
    return nodes;
  }

  /**
   * Returns the guards whose borrowers have died. It also redeems any ticket that a return has
   * missed, for want of stack or of a fence.
   */
  void recoverFromDeadThreads() {
    for (AbstractGuard guard : guards) {
      Thread dead = guard.loan.takeOverFromDead();
      if (dead == null) {
        guard.loan.redeemTickets();
      } else {
        guard.chores.excuse();
        guard.close();
        Warnings.log(
            "Thread '"
                + dead.getName()
                + "' ended without closing its guard, which has now been closed for it.");
      }
    }
  }
}
