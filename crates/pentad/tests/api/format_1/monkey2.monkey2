Struct Pair
	Field a:Int,b:Int
End

Class Base Extends Throwable
	Field pair:Pair
	Method New()
		Print Name()
	End
	Method Name:String() Virtual
		Return "base"
	End
End

Class Child Extends Base
	Method Name:String() Override
		Return "child"
	End
End

Global total:Int

Function Add( n:Int )
	total+=n
End

Function Deepen( pair:Pair Ptr )
	Local b:=Varptr pair->b
	b[0]=Log2( 8+total-total )
End

Struct Counter
	Field n:Int
	Method Count( times:Int )
		If times Count( times-1 );n+=1
	End
End

Function Main()
	Local child:=New Child,step2:=2,counter:Counter
	Local calls:=Add
	calls+=Lambda( n:Int )
		total+=n*step2
	End
	calls( 5 )
	calls-=Add
	calls( 1 )
	Deepen( Varptr child.pair )
	counter.Count( 3 )
	Assert( counter.n )
	Local numbers:=New Int[]( 1,2,3 ).Slice( 1 ),last:=numbers.Data+1,sum:=Varptr total
	Print sum[0]+" "+child.pair.b+" "+counter.n+" "+last[0]+" "+(last-numbers.Data)+" "+(child<=>child)+" "+("ab"<"b")+" "+"ab"[1]
	Try
		Throw child
	Catch caught:Base
		Print Cast<Child>( caught ).Name()
	End
End
