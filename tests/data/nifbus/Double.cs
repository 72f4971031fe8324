// A stand-in for NI's assembly 16.0, to run the driver through the real pythonnet. It has the public names and
// types of the members that the driver uses. Its devices are behind Manager.Ask, which the test sets.
// Like a strict library, an element takes only a value of exactly its own .NET type.
using System;
using System.Collections;
using System.Collections.Concurrent;
using System.Linq;
using System.Text;
using NationalInstruments.FieldBus.ElementHandler;
using NationalInstruments.FieldBus.ExceptionHandler;
using NationalInstruments.FieldBus.ParameterHandler;

namespace NationalInstruments.FieldBus.ExceptionHandler
{
    public enum ErrorCode { E_OK = 0, E_NOT_FOUND = -2, E_BAD_ARGUMENT = -5, E_OBSOLETE_DESC = -12, E_OTHER = -46 }

    public class FBException : Exception
    {
        internal FBException(ErrorCode code) : base("The call failed.") { ErrorCode = code; }
        public ErrorCode ErrorCode { get; }
    }
}

namespace NationalInstruments.FieldBus.ElementHandler
{
    using static ElementType;

    public enum ElementType
    {
        FF_BOOLEAN = 1, FF_INTEGER8, FF_INTEGER16, FF_INTEGER32, FF_UNSIGNED8, FF_UNSIGNED16, FF_UNSIGNED32, FF_FLOAT,
        FF_VISIBLE_STRING, FF_OCTET_STRING, FF_DATE, FF_TIMEOFDAY, FF_TIME_DIFF, FF_BIT_STRING, FF_TIME_VALUE = 21
    }

    public class Element
    {
        static readonly Encoding Latin1 = Encoding.GetEncoding(28591);
        object held;

        // The text is the type's number, a colon, and the bytes in Base64.
        internal Element(string text)
        {
            var data = Convert.FromBase64String(text.Split(':')[1]);
            Type = (ElementType)int.Parse(text.Split(':')[0]);
            Size = data.Length;
            held = Decode(data);
        }

        public ElementType Type { get; }
        public int Size { get; }
        public object Value
        {
            get { return held; }
            set
            {
                if (value.GetType() != held.GetType()) throw new FBException(ErrorCode.E_BAD_ARGUMENT);
                held = value;
            }
        }

        static long Number(byte[] data, int start, int size) => data.Skip(start).Take(size).Aggregate(0L, (sum, each) => sum << 8 | each);
        static byte[] Bytes(long number, int size) => BitConverter.GetBytes(number).Take(size).Reverse().ToArray();

        object Decode(byte[] data)
        {
            var number = Number(data, 0, Size);
            switch (Type)
            {
                case FF_BOOLEAN: return number != 0;
                case FF_INTEGER8: return (short)(sbyte)number;
                case FF_INTEGER16: return (short)number;
                case FF_INTEGER32: case FF_UNSIGNED16: return (int)number;
                case FF_UNSIGNED8: return (byte)number;
                case FF_UNSIGNED32: return number;
                case FF_FLOAT: return BitConverter.ToSingle(data.Reverse().ToArray(), 0);
                case FF_VISIBLE_STRING: return Latin1.GetString(data).TrimEnd(' ');
                case FF_TIME_VALUE: return new FBTime { Upper = Number(data, 0, 4), Lower = Number(data, 4, 4) };
                case FF_TIMEOFDAY: case FF_TIME_DIFF:
                    return new TimeOfDay { Millisecond = Number(data, 0, 4), Day = (int)Number(data, 4, 2) };
                case FF_DATE:
                    return new FBDate
                    {
                        Millisecond = (int)Number(data, 0, 2), Minute = data[2], Hour = (byte)(data[3] & 0x7F), Summertime = data[3] > 0x7F,
                        DayOfMonth = (byte)(data[4] & 0x1F), DayOfWeek = (Day)(data[4] >> 5), Month = data[5], Year = data[6]
                    };
                default: return data;
            }
        }

        internal byte[] Encode()
        {
            switch (Type)
            {
                case FF_BOOLEAN: return Bytes((bool)held ? 0xFF : 0, 1);
                case FF_FLOAT: return BitConverter.GetBytes((float)held).Reverse().ToArray();
                case FF_VISIBLE_STRING: return Latin1.GetBytes(((string)held).PadRight(Size));
                case FF_OCTET_STRING: case FF_BIT_STRING: return (byte[])held;
                case FF_TIME_VALUE: return Bytes(((FBTime)held).Upper << 32 | ((FBTime)held).Lower, 8);
                case FF_TIMEOFDAY: case FF_TIME_DIFF: return Bytes(((TimeOfDay)held).Millisecond * 0x10000 + ((TimeOfDay)held).Day, 6);
                case FF_DATE:
                    var date = (FBDate)held;
                    int hour = date.Hour | (date.Summertime ? 0x80 : 0), day = date.DayOfMonth | (int)date.DayOfWeek << 5;
                    return Bytes(date.Millisecond, 2).Concat(new[] { date.Minute, (byte)hour, (byte)day, date.Month, date.Year }).ToArray();
                default: return Bytes(Convert.ToInt64(held), Size);
            }
        }
    }
}

namespace NationalInstruments.FieldBus.ParameterHandler
{
    public enum ParameterType { ODT_DOMAIN = 2, ODT_PI, ODT_EVENT, ODT_SIMPLETYPE, ODT_STRUCTTYPE, ODT_SIMPLEVAR, ODT_ARRAY, ODT_RECORD, ODT_VARLIST }

    public class Parameter
    {
        internal Element[] elements;
        internal Action<byte[]> send;
        internal Parameter() { }
        public string Name { get; private set; }
        public ParameterType Type { get; private set; }
        public short Size { get; private set; }
        public void Write() => send(elements.SelectMany(each => each.Encode()).ToArray());

        // A line has the type, the name and the elements. A view's members follow it, a line each.
        internal static Parameter Of(params string[] lines)
        {
            var words = lines[0].Split('\t');
            var type = (ParameterType)int.Parse(words[0]);
            var members = lines.Skip(1).Select(line => Of(line)).ToArray();
            var made = type == ParameterType.ODT_SIMPLEVAR ? new SimpleVarParameter()
                : type == ParameterType.ODT_ARRAY ? new ArrayParameter()
                : type == ParameterType.ODT_RECORD ? new RecordParameter()
                : (Parameter)new VarListParameter { SubParameters = members };
            made.Type = type;
            made.Name = words[1];
            made.elements = words.Skip(2).Select(word => new Element(word)).ToArray();
            made.Size = (short)(made.elements.Sum(each => each.Size) + members.Sum(each => each.Size));
            return made;
        }
    }

    public class SimpleVarParameter : Parameter { public Element Element => elements[0]; }
    public class ArrayParameter : Parameter { public Element[] Elements => elements; }
    public class RecordParameter : Parameter { public Element[] Elements => elements; }
    public class VarListParameter : Parameter { public Parameter[] SubParameters { get; internal set; } }
}

namespace NationalInstruments.FieldBus
{
    // Not in NI's library. A request is words between tabs, and its answer is a code and then lines.
    public static class Manager
    {
        public static Func<string, string> Ask;

        internal static string[] Call(params object[] words)
        {
            var lines = Ask(string.Join("\t", words)).Split('\n');
            if (lines[0] != "0") throw new FBException((ErrorCode)int.Parse(lines[0]));
            return lines.Skip(1).ToArray();
        }
    }

    public enum Day { Monday = 1, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday }
    public enum AlertType { ALERT_ANALOG, ALERT_DISCRETE, ALERT_UPDATE, ALERT_STANDARD_DIAGNOSTICS }
    public enum TrendType { TREND_FLOAT, TREND_DISCRETE, TREND_BITSTRING }

    public class FBTime { public long Upper { get; set; } public long Lower { get; set; } }
    public class TimeOfDay { public long Millisecond { get; set; } public int Day { get; set; } }
    public class FBDate
    {
        public byte Year { get; set; }
        public byte Month { get; set; }
        public byte DayOfMonth { get; set; }
        public Day DayOfWeek { get; set; }
        public byte Hour { get; set; }
        public byte Minute { get; set; }
        public int Millisecond { get; set; }
        public bool Summertime { get; set; }
    }

    // Each link delivers this one alert and this one trend.
    public class AnalogAlertData
    {
        public ushort SubCode => 0;
        public float Value => 221.5f;
        public uint RelativeIndex => 34;
        public ushort UnitIndex => 1349;
    }

    public class Alert
    {
        public AlertType Type => AlertType.ALERT_ANALOG;
        public string DeviceTag => "FT-101";
        public string BlockTag => "FI-101";
        public object Data => new AnalogAlertData();
        public byte Key => 3;
        public byte StandardType => 2;
        public byte ManufactoryType => 0;
        public byte MessageType => 3;
        public byte Priority => 5;
        public FBTime Timestamp => new FBTime { Upper = 1, Lower = 2 };
    }

    public class Trend
    {
        public TrendType Type => TrendType.TREND_FLOAT;
        public string DeviceTag => "FT-101";
        public string BlockTag => "FI-101";
        public string ParameterName => "OUT";
        public FBTime LastUpdate => new FBTime { Upper = 1, Lower = 2 };
        public byte[] Status => Enumerable.Repeat((byte)0x80, 16).ToArray();
        public object Data => Enumerable.Range(0, 16).Select(each => each / 2f).ToArray();
    }

    public class FBObject
    {
        readonly BlockingCollection<Alert> alerts = new BlockingCollection<Alert> { new Alert() };
        readonly BlockingCollection<Trend> trends = new BlockingCollection<Trend> { new Trend() };
        internal FBObject parent;
        bool isOpen, waited;

        public virtual void Open() { isOpen = true; }
        public virtual void Close()
        {
            isOpen = false;
            if (waited) { alerts.CompleteAdding(); trends.CompleteAdding(); }
        }
        public Alert WaitAlert2(byte priority) { waited = true; return alerts.Take(); }
        public Trend WaitTrend() { waited = true; return trends.Take(); }

        internal void Check()
        {
            if (!isOpen) throw new FBException(ErrorCode.E_OBSOLETE_DESC);
            parent?.Check();
        }

        internal virtual string[] Call(string request, params object[] words) { Check(); return parent.Call(request, words); }

        internal Parameter Read(string vfd, int index)
        {
            var parameter = Parameter.Of(Call("read", vfd, index));
            parameter.send = data => Call("write", vfd, index, Convert.ToBase64String(data));
            return parameter;
        }
    }

    public class Block : FBObject
    {
        internal string[] words;
        public string Tag => words[0];
        public ushort StartIndex => ushort.Parse(words[1]);
        public ushort NumberOfParameters => ushort.Parse(words[2]);
        public uint DDItem => uint.Parse(words[3]);
        public ushort DDRevision => ushort.Parse(words[4]);
        public ushort Profile => ushort.Parse(words[5]);
        public ushort ProfileRevision => ushort.Parse(words[6]);
        public uint ExecutionTime => uint.Parse(words[7]);
        public uint PeriodExecution => uint.Parse(words[8]);
        public ArrayList Parameters => new ArrayList(words.Skip(9).Select(word => Parameter.Of("7\t" + word.Split('=')[0])).ToArray());

        public Parameter ReadParameterByName(string name)
        {
            var found = words.Skip(9).FirstOrDefault(word => word.StartsWith(name + "="));
            if (found == null) throw new FBException(ErrorCode.E_NOT_FOUND);
            return Read("FUNCTION_BLOCKS", StartIndex + int.Parse(found.Split('=')[1]));
        }
    }

    public class Mib : FBObject
    {
        public Parameter ReadParameterByIndex(int index) => Read("MANAGEMENT", index);
        public void DownloadDomain(int domainIndex, string fileName) => Call("download", domainIndex, fileName);
    }

    public class Vfd : FBObject
    {
        public Parameter ReadParameterByIndex(int index) => Read("FUNCTION_BLOCKS", index);
        public ArrayList Blocks => new ArrayList(Call("blocks").Select(line => new Block { parent = this, words = line.Split('\t') }).ToArray());
    }

    public class Device : FBObject
    {
        internal string[] words;
        internal string opened;
        public byte NodeAddress => byte.Parse(words[0]);
        public string Tag => words[1];
        public string Id => words[2];
        public Mib Mib => new Mib { parent = this };
        public Vfd GetVfdByOrdinalNumber(int number) => new Vfd { parent = this };

        internal override string[] Call(string request, params object[] rest)
        {
            Check();
            return Manager.Call(new object[] { request, opened, NodeAddress }.Concat(rest).ToArray());
        }
    }

    public class Link : FBObject
    {
        public string Tag => "interface0-0";
        public ArrayList Devices { get; private set; } = new ArrayList();

        public override void Open()
        {
            var lines = Manager.Call("open_link");
            Devices = new ArrayList(lines.Skip(1).Select(line => new Device { parent = this, opened = lines[0], words = line.Split('\t') }).ToArray());
            base.Open();
        }

        public override void Close()
        {
            foreach (Device device in Devices) device.Close();
            base.Close();
        }
    }

    public class Session : FBObject
    {
        public Session() { Links = new ArrayList { new Link { parent = this } }; }
        public ArrayList Links { get; }
    }
}
