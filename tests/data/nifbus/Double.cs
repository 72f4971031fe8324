// A stand-in for NI's assembly with one block, to try the driver through the real pythonnet.
// Like a strict library, an element takes only a value of exactly its own .NET type.
using System;
using System.Collections.Concurrent;
using System.Linq;

namespace NationalInstruments.FieldBus
{
    public enum ElementType { FF_UNSIGNED8, FF_UNSIGNED16, FF_FLOAT, FF_VISIBLE_STRING, FF_BIT_STRING, FF_TIME_VALUE }
    public enum ParameterType { ODT_SIMPLEVAR, ODT_RECORD }
    public enum BlockType { ResouceBlock, FunctionBlock }
    public enum AlertType { ALERT_ANALOG }
    public class FBException : Exception { public FBException(string message) : base(message) { } }
    public class FBTime { public long Upper { get; set; } public long Lower { get; set; } }

    public class Element
    {
        internal object held;
        public ElementType Type { get; internal set; }
        public object Value
        {
            get { return held; }
            set
            {
                if (value.GetType() != held.GetType()) throw new FBException("wrong type " + value.GetType());
                held = value;
            }
        }
    }

    public class Parameter
    {
        internal Element[] elements;
        public string Name { get; internal set; }
        public ParameterType Type { get; internal set; }
        public short Size { get; internal set; }
        public void Write()
        {
            if (Name == "ST_REV") throw new FBException("read-only");
            Block.Stored.First(each => each.Name == Name).elements = elements;
        }
    }
    public class SimpleVarParameter : Parameter { public Element Element { get { return elements[0]; } } }
    public class RecordParameter : Parameter { public Element[] Elements { get { return elements; } } }

    public class AnalogAlertData { public float Value = 81.5f; }
    public class Alert
    {
        public AlertType Type = AlertType.ALERT_ANALOG;
        public string DeviceTag = "PT-1", BlockTag = "PI-1", Name = "HI_ALM";
        public byte Priority = 5, Key = 1;
        public short SubCode = 0;
        public object Data = new AnalogAlertData();
    }

    public class FBObject
    {
        readonly BlockingCollection<Alert> alerts = new BlockingCollection<Alert> { new Alert() };
        public void Open() { }
        public void Close() { alerts.CompleteAdding(); }
        public Alert WaitAlert2(byte priority) { return alerts.Take(); }
    }

    public class Block : FBObject
    {
        static Element Of(ElementType type, object value) { return new Element { Type = type, held = value }; }
        static Parameter Of(string name, short size, params Element[] elements)
        {
            var copies = elements.Select(each => Of(each.Type, each.held)).ToArray();
            Parameter made = copies.Length == 1 ? (Parameter)new SimpleVarParameter() : new RecordParameter();
            made.Type = copies.Length == 1 ? ParameterType.ODT_SIMPLEVAR : ParameterType.ODT_RECORD;
            made.Name = name;
            made.Size = size;
            made.elements = copies;
            return made;
        }

        internal static readonly Parameter[] Stored =
        {
            Of("ST_REV", 2, Of(ElementType.FF_UNSIGNED16, 7)),
            Of("TAG_DESC", 32, Of(ElementType.FF_VISIBLE_STRING, "old")),
            Of("STRATEGY", 2, Of(ElementType.FF_UNSIGNED16, 0)),
            Of("IO_OPTS", 2, Of(ElementType.FF_BIT_STRING, new byte[2])),
            Of("OUT", 5, Of(ElementType.FF_UNSIGNED8, (byte)0x80), Of(ElementType.FF_FLOAT, 1.5f)),
            Of("HI_ALM", 16, Of(ElementType.FF_UNSIGNED8, (byte)2), Of(ElementType.FF_UNSIGNED8, (byte)3),
               Of(ElementType.FF_TIME_VALUE, new FBTime { Upper = 1, Lower = 2 }),
               Of(ElementType.FF_UNSIGNED16, 0), Of(ElementType.FF_FLOAT, 81.5f)),
        };

        public string Tag = "PI-1";
        public BlockType Type = BlockType.FunctionBlock;
        public int StartIndex = 400, NumberOfParameters = 37, DDRevision = 1, Profile = 0x0101, ProfileRevision = 1;
        public long DDItem = 0x800201D0, ExecutionTime = 3200, PeriodExecution = 32000;
        public Parameter[] Parameters { get { return Stored; } }
        public Parameter ReadParameterByName(string name)
        {
            var found = Stored.FirstOrDefault(each => each.Name == name);
            if (found == null) throw new FBException("no such parameter");
            return Of(name, found.Size, found.elements);
        }
    }

    public class Vfd : FBObject { public Block[] Blocks = { new Block() }; }
    public class Device : FBObject
    {
        public string Tag = "PT-1", Id = "ID-1";
        public byte NodeAddress = 0x20;
        public Vfd GetVfdByOrdinalNumber(int number) { return new Vfd(); }
    }
    public class Link : FBObject { public string Tag = "interface0-0"; public Device[] Devices = { new Device() }; }
    public class Session : FBObject { public Link[] Links = { new Link() }; }
}
