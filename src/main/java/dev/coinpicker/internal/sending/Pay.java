package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.model.Payment;
import java.util.List;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** An ordinary request: a payment or a sweep. */
final class Pay implements Intent {
  final ImmutableList<Payment> upcoming;

  Pay(List<Payment> upcoming) {
    upcoming.forEach(Requests::checkNotDust);
    this.upcoming = ImmutableList.copyOf(upcoming);
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    SendRequest request = order.request;
    Target target = Requests.target(order, snapshot.keys, upcoming);
    Wallet wallet = snapshot.wallet;
    Refusal.refuseIf(
        snapshot.coins.isEmpty()
            && request.signInputs
            && wallet.calculateAllSpendCandidates(true, false).stream()
                .anyMatch(
                    output ->
                        output.isMine(wallet) && !wallet.canSignFor(output.getScriptPubKey())),
        "The wallet has no private keys for its coins; set signInputs to false");
    return new Job(snapshot, snapshot.pool(scope), target);
  }
}
