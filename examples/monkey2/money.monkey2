' Operators of your own, generics, and the standard collections.
#Import "<std>"
Using std..

Struct Money
	Field cents:Long

	Method New( cents:Long )
		Self.cents=cents
	End

	Operator+:Money( other:Money )
		Return New Money( cents+other.cents )
	End

	Operator*:Money( count:Int )
		Return New Money( cents*count )
	End

	Operator To:String()
		Return cents/100+"."+("0"+cents Mod 100).Right( 2 )
	End
End

Function Main()
	Local bill:=New StringMap<Money>,total:Money
	bill["tea"]=New Money( 250 )*3
	bill["cake"]=New Money( 405 )
	bill["cake"]+=New Money( 95 )
	For Local item:=Eachin bill
		Print item.Key+": "+item.Value
		total+=item.Value
	Next
	Print "total: "+total
End
