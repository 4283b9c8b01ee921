version "4.15.1"
class DictionaryJson
{
	static void Main()
	{
		let read = Dictionary.FromString(" { \"a\x5Cu00e9\x5Cud83d\x5Cude00\" : \"x\x5Cn\x5C\"\x5C/\x5Cu0001\" } ");
		Console.Printf("%s %d %s", read.ToString(), Dictionary.FromString("null") == null, Dictionary.FromString("").ToString());
		Dictionary.FromString("{\"a\":1}");
	}
}
