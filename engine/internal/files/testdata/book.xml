<?xml version="1.0" encoding="UTF-8"?>
<d:book xmlns:d="urn:doc" xmlns:x="urn:other" in-print="1" pages="1  2" x:extra="kept">
  <title>Cats &amp; <![CDATA[<dogs>]]></title>
  <para id="p1">One <em>two</em> three<!-- four --> five</para>
  <d:note weight="INF">plain</d:note>
  <d:warning>loud &gt; quiet</d:warning>
  <favourite>#p1</favourite>
  <d:stamp year=" 2020 "/>
  <x:unknown a="b"><x:deeper/></x:unknown>
</d:book>
