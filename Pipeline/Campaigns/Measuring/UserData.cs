using CovFlow.Campaigns.Inputs;

namespace CovFlow.Campaigns;

/// <summary>The step that puts a user's file where a campaign would have put its own field or objects.</summary>
internal abstract class UserData : IStep, IDisposable
{
    /// <summary>The side of the grid; null for a catalogue.</summary>
    public virtual int? FieldSize => null;

    public static UserData Open(string path, double box, List<CampaignMessage> messages)
    {
        if (NpyFile.IsNpy(path))
        {
            using var array = NpyFile.Open(path);
            if (array.Shape.Length == 3)
                return new Field(FieldFile.Open(path), messages);
        }

        return new Catalogue(FileObjects.Open(path, box, messages));
    }

    public virtual void Reserve(WorkspacePlan plan)
    {
    }

    public abstract void Run(Realisation realisation);

    public abstract void Dispose();

    private sealed class Field(FieldFile file, List<CampaignMessage> messages) : UserData
    {
        public override int? FieldSize => file.Size;

        public override void Reserve(WorkspacePlan plan) => plan.ReserveGrid(Workspace.Field, file.Size);

        public override void Run(Realisation realisation)
        {
            file.ReadInto(realisation.Field, realisation.Team);
            var (mean, moments) = OnePoint.Measure(realisation.Field, realisation.Team);
            if (mean > 0.5 || mean * mean > moments.Variance)
                messages.Add(CampaignMessage.Warning($"{file.Path} has a mean of {mean:G4}. It is measured as it is; a density contrast ρ/ρ̄ − 1 has a mean of 0."));
        }

        public override void Dispose() => file.Dispose();
    }

    private sealed class Catalogue(FileObjects objects) : UserData
    {
        public override void Run(Realisation realisation) => (realisation.Objects, realisation.ObjectCount) = (objects, objects.Count);

        public override void Dispose() => objects.Dispose();
    }
}
