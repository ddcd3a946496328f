namespace Morozov.Studies.Tables;

/// <summary>
/// Release 0.1.0 misread some files. Each rule that changes or refuses what it accepted asks here first, just before it takes effect.
/// A scenario is marked only if one did, so the others keep their identity, and an unmarked one is always read as it was stored.
/// </summary>
internal sealed class Revision(bool isAllowed)
{
    public bool WasApplied { get; private set; }

    public bool Apply() => WasApplied = isAllowed;
}
