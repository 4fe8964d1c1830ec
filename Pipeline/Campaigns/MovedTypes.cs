using System.Runtime.CompilerServices;
using CovFlow.Campaigns;

// A host that was compiled against 0.1.0 looks for these types in this assembly.
[assembly: TypeForwardedTo(typeof(CampaignMessage))]
[assembly: TypeForwardedTo(typeof(DensityVariable))]
[assembly: TypeForwardedTo(typeof(PowerConvention))]
[assembly: TypeForwardedTo(typeof(TableForm))]
[assembly: TypeForwardedTo(typeof(WavenumberUnits))]
