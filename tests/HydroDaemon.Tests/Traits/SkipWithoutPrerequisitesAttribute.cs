using System.Reflection;
using Xunit.v3;

[assembly: SkipWithoutPrerequisites]

namespace HydroDaemon.Tests.Traits;

/// <summary>Skips a test before it starts if something that it has declared is missing.</summary>
/// <remarks>
/// A skip is an exception. Thrown from inside a test, it becomes a failure when <c>Assert.All</c> or a task wraps it,
/// and it is lost when <c>Record.Exception</c> catches it. This is therefore the only place that skips.
/// </remarks>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class SkipWithoutPrerequisitesAttribute : BeforeAfterTestAttribute
{
    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        foreach (var prerequisite in Prerequisites.DeclaredBy(test))
        {
            Assert.SkipUnless(Prerequisites.IsPresent(prerequisite), $"needs {Prerequisites.Describe(prerequisite)}");
        }
    }
}
