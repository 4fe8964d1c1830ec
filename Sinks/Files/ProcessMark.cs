using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CovFlow.Sinks;

/// <summary>Names one process among all the hosts that share a folder.</summary>
/// <param name="Machine">The same for two processes only if a process id means the same to both.</param>
/// <param name="Started">Tells a process from a later one with its id. It is 0 if it could not be read.</param>
internal sealed record ProcessMark(string Machine, int Id, long Started)
{
    // Fields 3 and 22 of proc_pid_stat(5), counted from the first after the command's name.
    private const int StateField = 0, StartField = 19;

    public static ProcessMark Current { get; } = new(ThisMachine(), Environment.ProcessId, StartOf(Environment.ProcessId) ?? 0);

    /// <summary>True only if that is certain, which it never is for another machine's process.</summary>
    public bool HasEnded
    {
        get
        {
            if (Machine != Current.Machine)
                return false;
            if (StartOf(Id) is not { } started)
                return true;
            return started != 0 && Started != 0 && started != Started;
        }
    }

    /// <summary>Null if there is no such process, and 0 if there is one that we may not inspect.</summary>
    private static long? StartOf(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            if (!OperatingSystem.IsLinux())
                return process.StartTime.ToUniversalTime().Ticks;

            // In ticks since boot: Process.StartTime adds an estimate of the boot time, which differs from reader to reader.
            string stat = File.ReadAllText($"/proc/{id}/stat");
            string[] fields = stat[(stat.LastIndexOf(')') + 2)..].Split(' ');
            bool isZombie = fields[StateField] is "Z" or "X";
            return isZombie ? null : long.Parse(fields[StartField], CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>Host names repeat, and each container numbers its own processes, so Linux adds the boot and the namespace.</summary>
    private static string ThisMachine()
    {
        string machine = Environment.MachineName;
        try
        {
            if (OperatingSystem.IsLinux())
                machine += File.ReadAllText("/proc/sys/kernel/random/boot_id") + new FileInfo("/proc/self/ns/pid").LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without /proc the name must do.
        }

        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(machine)), 0, 8);
    }
}
