using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Domain.Screenings;
using RobustScreening.Engine;

namespace RobustScreening.Infrastructure.Screenings;

/// <summary>A request, resolved against its dataset. Every process that works it out gets the same.</summary>
/// <param name="Request">With every default filled in.</param>
/// <param name="Response">For every sample of the dataset; labels are coded from 0.</param>
/// <param name="LeftOut">The features that are not screened.</param>
internal sealed record ScreeningPlan(
    Dataset Dataset,
    ScreeningRequest Request,
    Problem Problem,
    double[] Response,
    IReadOnlySet<int> LeftOut,
    IReadOnlyList<Warning> Warnings
)
{
    public int Candidates => Dataset.Features - LeftOut.Count;

    public int Features => Math.Min(Candidates, Request.TopVariance ?? int.MaxValue);

    public IEnumerable<int> CandidatesIn(int first, int count) => Enumerable.Range(first, count).Where(index => !LeftOut.Contains(index));
}
