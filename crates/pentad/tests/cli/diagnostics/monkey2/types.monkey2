Struct Money
	Field cents:Int
End

Function Show( a:Long,b:Int )
End

Function Show( a:Int,b:Long )
End

Function Main()
	Local price:Money,count:Int="3",items:=New Stack<Int>
	Print price+price
	Show( 1,2 )
	If Not count=2 Print Abs( 1:UInt )
	Main
End
