using System.Collections.Immutable;
using System.Reactive.Disposables;

namespace CovFlow.Campaigns;

/// <summary>
/// A stream whose publisher never waits for a subscriber, nor sees its exceptions: each has a bounded queue and a thread.
/// </summary>
/// <param name="capacity">How far a subscriber may fall behind. With 1 it skips to the latest value; with more, it gets an error.</param>
internal sealed class IsolatedSubject<T>(int capacity) : IObservable<T>
{
    private readonly Lock gate = new();
    private ImmutableList<Mailbox> mailboxes = [];
    private (bool Ended, Exception? Error) ending;

    public bool HasSubscribers => !mailboxes.IsEmpty;

    public IDisposable Subscribe(IObserver<T> observer)
    {
        ArgumentNullException.ThrowIfNull(observer);
        var mailbox = new Mailbox(capacity);
        lock (gate)
        {
            mailboxes = mailboxes.Add(mailbox);
            if (ending.Ended)
                mailbox.End(ending.Error);
        }

        new Thread(Deliver) { IsBackground = true, Name = "CovFlow subscriber" }.Start();
        return Disposable.Create(mailbox.Abandon);

        void Deliver()
        {
            try
            {
                mailbox.DeliverTo(observer);
            }
            catch (Exception)
            {
                // By the rules of Rx, an observer that throws has ended its own subscription.
            }

            lock (gate)
                mailboxes = mailboxes.Remove(mailbox);
        }
    }

    public void Publish(T value)
    {
        foreach (Mailbox mailbox in mailboxes)
            mailbox.Post(value);
    }

    public void End(Exception? error)
    {
        lock (gate)
        {
            ending = (true, error);
            mailboxes.ForEach(mailbox => mailbox.End(error));
        }
    }

    private sealed class Mailbox(int capacity)
    {
        private readonly Queue<T> queue = new();
        private bool ended, abandoned;
        private Exception? error;

        public void Post(T value)
        {
            lock (queue)
            {
                if (capacity == 1 && !ended)
                    queue.Clear();
                if (queue.Count == capacity)
                    End(new InvalidOperationException(
                        $"This subscriber fell {capacity} values behind. To hold the run back instead, use an IResultSink."));
                if (!ended)
                    queue.Enqueue(value);
                Monitor.Pulse(queue);
            }
        }

        public void End(Exception? reason)
        {
            lock (queue)
            {
                error = ended ? error : reason;
                ended = true;
                Monitor.Pulse(queue);
            }
        }

        public void Abandon()
        {
            lock (queue)
            {
                abandoned = true;
                queue.Clear();
                End(null);
            }
        }

        public void DeliverTo(IObserver<T> observer)
        {
            while (Take() is (true, var value))
                observer.OnNext(value!);
            if (abandoned)
                return;
            if (error is null)
                observer.OnCompleted();
            else
                observer.OnError(error);
        }

        private (bool Any, T? Value) Take()
        {
            lock (queue)
            {
                while (queue.Count == 0 && !ended)
                    Monitor.Wait(queue);
                return (queue.TryDequeue(out T? value), value);
            }
        }
    }
}
