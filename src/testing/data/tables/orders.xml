<export xmlns="urn:example:orders" xmlns:x="urn:example:extra" shop="North">
  <order id="007" paid="yes" placed="13.06.2024 09:15">
    <due>2024-07-01</due>
    <total>1.024,50 €</total>
    <gift/>
    <note>Leave it <b>behind</b> the gate</note>
    <meta k="channel" v="web"/>
    <meta k="it's urgent" v="true"/>
    <flags><key>Signed</key><true/><key>Tries</key><integer>2</integer></flags>
    <line sku="a"><count>2</count><x:serial>s1</x:serial><x:serial>s2</x:serial></line>
    <line sku="b"/>
  </order>
  <order id="008" paid="no" placed="1.7.2024 18:00">
    <due>2024-08-01</due>
    <total>5 €</total>
    <meta k="channel" v="phone"/>
    <line sku="c"><count>1</count></line>
  </order>
  <group id="1"><title>All</title><group id="2"><title>Some</title></group></group>
  <checked>2024-09-01</checked>
</export>
