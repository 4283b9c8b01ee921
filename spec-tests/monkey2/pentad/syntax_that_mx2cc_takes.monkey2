Alias Whole:Int,Words:String[]
Interface INamed
	Method Name:String() Default Virtual
		Return "nameless"
	End
End
Class Dial Implements INamed
	Field position:Int,marks:=New Int[2]
	Property Twice( n:Int )
		position=n/2
	Getter:Int()
		Return position*2
	End
	Operator+:Int( n:Int )
		Return position+n
	End Method
End
Function Main()
#Import "<std>"
	Local d:=New Dial,sum:=0
	For d.position=1 To 3
		sum+=d.position;
	Next
	For d.marks[1]=Eachin New Int[]( 10,20 )
		sum+=d.marks[1]
	Next
	d.Twice=10
	d.Twice
	Print sum+" "+d.Twice+" "+(d+1)+" "+Cast<INamed>( d ).Name()+" "+7:Whole
#If __DEBUG__="anything"
	Print "a string is true beside a truth value"
#End
End
